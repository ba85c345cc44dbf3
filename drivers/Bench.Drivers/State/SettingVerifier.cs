using Bench.Core;

namespace Bench.Drivers;

/// <summary>Reads settings back, and sends them all again if the instrument has lost any.</summary>
sealed class SettingVerifier(ScpiLink link, ExpectedSettings expected, SettingWriter writer)
{
    const int MostRestorations = 4;

    /// <summary>Whether the link has been out of sync since the last verification, so that the instrument may have restarted.</summary>
    public bool NeedsVerifying => expected.SyncLossesAtLastCheck != link.Io.SyncLosses;

    /// <summary>Reads back the chosen settings, and restores every setting if one of those has changed.</summary>
    public async ValueTask VerifyAsync(Func<Setting, bool> isChosen, CancellationToken ct)
    {
        for (var restorations = 0; ; restorations++)
        {
            await link.SynchroniseAsync(ct);
            var loss = AssumedLoss() ?? await FindLossAsync([.. expected.All.Where(isChosen)], ct);
            expected.SyncLossesAtLastCheck = link.Io.SyncLosses;
            if (loss is null)
            {
                return;
            }

            if (restorations == MostRestorations)
            {
                throw link.Fault(
                    null,
                    $"the instrument keeps losing its settings: {loss}",
                    "Check its power supply, and that no other program controls it.");
            }

            expected.Disturbances++;
            expected.NeedsRestoring = true;
            await RestoreAsync(ct);
            link.Notify(NoticeKind.Recovered, $"the settings were lost ({loss}), and were sent again");
        }
    }

    /// <summary>Describes the first of these settings that reads back wrong; null if all are right.</summary>
    public async ValueTask<string?> FindLossAsync(List<Setting> settings, CancellationToken ct)
    {
        foreach (var batch in settings.Where(setting => setting.Query is not null).Chunk(writer.BatchSize))
        {
            var queries = Array.ConvertAll(batch, setting => setting.Query!);
            if (SettingSender.FirstMismatch(batch, await link.QueryAllAsync(queries, ct)) is null)
            {
                continue;
            }

            // A mismatch counts only if it is seen twice, since one reply may be truncated or belong to another query.
            link.Io.MarkOutOfSync();
            if (SettingSender.FirstMismatch(batch, await link.QueryAllAsync(queries, ct)) is { } mismatch)
            {
                return mismatch.Cause;
            }
        }

        return null;
    }

    /// <summary>The reason to treat the settings as lost without reading them back, if there is one.</summary>
    string? AssumedLoss()
    {
        if (expected.NeedsRestoring)
        {
            return "only some of them are set";
        }

        var indicators = expected.All.Where(setting => setting.IsResetIndicator).ToList();
        var cannotReadBack = indicators.Count > 0 && indicators.TrueForAll(setting => setting.Query is null);
        return NeedsVerifying && cannotReadBack ? "communication was interrupted, and they cannot be read back" : null;
    }

    // RF is switched on only after every other setting has been read back.
    async ValueTask RestoreAsync(CancellationToken ct)
    {
        var others = expected.All.Where(setting => !setting.IsOutput).ToList();
        await writer.WriteAsync(others, beforeRetry: null, ct);
        if (await FindLossAsync(others, ct) is null)
        {
            await writer.WriteAsync([.. expected.All.Where(setting => setting.IsOutput)], beforeRetry: null, ct);
            expected.NeedsRestoring = false;
            await writer.SettleAsync(ct);
        }
    }
}
