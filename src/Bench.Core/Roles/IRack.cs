namespace Bench.Core;

/// <summary>The connected instruments, by role. Disposing it closes the links.</summary>
public interface IRack : IAsyncDisposable
{
    /// <summary>The modulator.</summary>
    IModulator Modulator { get; }

    /// <summary>The echo simulator.</summary>
    IEchoSimulator EchoSimulator { get; }

    /// <summary>The noise attenuator, which may be an <see cref="INoiseGenerator"/>.</summary>
    INoiseAttenuator NoiseAttenuator { get; }

    /// <summary>The power meter, if there is one.</summary>
    IPowerMeter? PowerMeter { get; }

    /// <summary>The receiver.</summary>
    IReceiver Receiver { get; }

    /// <summary>The clock that the rack runs on. A simulated rack has its own.</summary>
    TimeProvider Clock { get; }

    /// <summary>Every instrument, in the order of the roles.</summary>
    IReadOnlyList<IInstrument> Instruments =>
        [.. new IInstrument?[] { Modulator, EchoSimulator, NoiseAttenuator, PowerMeter, Receiver }.OfType<IInstrument>()];

    /// <summary>Switches RF off and sets the noise to full attenuation, within 5 s whatever hangs. Never throws.</summary>
    /// <returns>A sentence for each thing that could not be confirmed.</returns>
    Task<IReadOnlyList<string>> MakeSafeAsync();
}
