namespace Bench.Drivers;

/// <summary>One role's view of an instrument's settings: sends those that change, and keeps them at their expected values.</summary>
sealed class InstrumentState
{
    readonly ScpiLink link;
    readonly ExpectedSettings expected;
    readonly bool isScpi;
    readonly SettingWriter writer;
    readonly SettingVerifier verifier;
    readonly SafeStateSetter safeState;

    // The keys of the settings on which this role's readings depend.
    readonly HashSet<string> inUse = [];

    public InstrumentState(ScpiLink link, ExpectedSettings expected, InstrumentSettings settings, ReplyPattern? done, TimeProvider clock)
    {
        this.link = link;
        this.expected = expected;
        isScpi = settings.IsScpi;
        writer = new(link, settings, done, clock);
        verifier = new(link, expected, writer);
        safeState = new(link, expected, writer, clock);
    }

    public int Disturbances => expected.Disturbances;

    /// <inheritdoc cref="SettingVerifier.NeedsVerifying"/>
    public bool NeedsVerifying => verifier.NeedsVerifying;

    public bool Contains(Setting setting) => expected.Contains(setting);

    /// <summary>Sends the settings that differ, and waits for them to settle.</summary>
    public async ValueTask SetAsync(IEnumerable<Setting> wanted, CancellationToken ct)
    {
        if (await ApplyAsync(wanted, ct))
        {
            await writer.SettleAsync(ct);
        }
    }

    /// <summary>Sends the settings that differ, and does not wait for them to settle.</summary>
    /// <returns>Whether any differed.</returns>
    public async ValueTask<bool> ApplyAsync(IEnumerable<Setting> wanted, CancellationToken ct)
    {
        var all = wanted.ToList();
        inUse.UnionWith(all.Select(setting => setting.Key));
        var changes = all.FindAll(setting => !expected.Contains(setting));
        if (changes.Count == 0)
        {
            return false;
        }

        // Verify first: a new value would hide that the old one had been lost.
        await verifier.VerifyAsync(setting => setting.IsResetIndicator || changes.Exists(change => change.Key == setting.Key), ct);
        changes.ForEach(expected.MarkUnknown);
        var disturbancesBefore = expected.Disturbances;
        await writer.WriteAsync(changes, VerifyIfNeededAsync, ct);

        // If the settings were restored meanwhile, that left out the changes that had been sent before the loss.
        if (expected.Disturbances != disturbancesBefore && changes.Count > 1)
        {
            expected.NeedsRestoring = true;
        }

        // With no reset indicator yet, a reset between two messages shows only if the changes are all read back.
        var hadIndicator = expected.All.Any(setting => setting.IsResetIndicator && !setting.IsOutput);
        var couldMissReset = changes.Count > writer.BatchSize && !hadIndicator;
        changes.ForEach(expected.Store);
        if (couldMissReset && await verifier.FindLossAsync(changes, ct) is not null)
        {
            expected.NeedsRestoring = true;
        }

        if (NeedsVerifying || expected.NeedsRestoring)
        {
            await VerifyAsync(ct);
        }

        return true;
    }

    /// <summary>Sends settings that the instrument already has, for their side effect, such as a receiver's acquisition.</summary>
    public async ValueTask ResendAsync(IReadOnlyList<Setting> repeated, CancellationToken ct)
    {
        await VerifyAsync(ct);
        await writer.WriteAsync([.. repeated], VerifyIfNeededAsync, ct);
        await writer.SettleAsync(ct);
    }

    /// <summary>Sends a command that changes no setting, such as a trigger.</summary>
    public ValueTask SendCommandAsync(string command, CancellationToken ct)
    {
        var commands = isScpi && !link.IsCompound ? ScpiText.Split(command) : [command];
        return writer.WriteAsync(commands.ConvertAll(Setting.WithoutReadBack), VerifyIfNeededAsync, ct);
    }

    /// <summary>Finds out whether the instrument accepts a setting. The setting is not stored.</summary>
    /// <returns>Why it was rejected, or null if it was accepted.</returns>
    public ValueTask<SettingFailure?> TrySettingAsync(Setting setting, CancellationToken ct)
    {
        expected.MarkUnknown(setting);
        return writer.TryWriteAsync(setting, ct);
    }

    /// <inheritdoc cref="SafeStateSetter.SetAsync"/>
    public Task SetSafeStateAsync(Setting setting, CancellationToken ct) => safeState.SetAsync(setting, ct);

    /// <summary>Stops reading back the settings sent so far, until they are wanted again.</summary>
    public void ClearSettingsInUse() => inUse.Clear();

    /// <summary>Reads back the reset indicators, and restores every setting if one of them has changed.</summary>
    public ValueTask VerifyAsync(CancellationToken ct) => verifier.VerifyAsync(setting => setting.IsResetIndicator, ct);

    /// <summary>The same, but only if <see cref="NeedsVerifying"/>.</summary>
    public ValueTask VerifyIfNeededAsync(CancellationToken ct) => NeedsVerifying ? VerifyAsync(ct) : default;

    /// <summary>Reads back every setting that this role uses, which also finds a change made at the front panel.</summary>
    public ValueTask VerifyAllAsync(CancellationToken ct) =>
        verifier.VerifyAsync(setting => setting.IsResetIndicator || inUse.Contains(setting.Key), ct);
}
