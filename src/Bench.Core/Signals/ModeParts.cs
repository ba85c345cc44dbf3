namespace Bench.Core;

/// <summary>The size of the FFT. The value is its number of points.</summary>
public enum FftSize
{
    /// <summary>2K: 1705 carriers.</summary>
    Fft2K = 2048,

    /// <summary>8K: 6817 carriers.</summary>
    Fft8K = 8192,
}

/// <summary>The modulation of a data cell. The value is its number of bits.</summary>
public enum Constellation
{
    /// <summary>QPSK.</summary>
    Qpsk = 2,

    /// <summary>16-QAM.</summary>
    Qam16 = 4,

    /// <summary>64-QAM.</summary>
    Qam64 = 6,
}

/// <summary>The rate n/(n + 1) of the inner code. The value is n.</summary>
public enum CodeRate
{
    /// <summary>1/2.</summary>
    Rate1of2 = 1,

    /// <summary>2/3.</summary>
    Rate2of3 = 2,

    /// <summary>3/4.</summary>
    Rate3of4 = 3,

    /// <summary>5/6.</summary>
    Rate5of6 = 5,

    /// <summary>7/8.</summary>
    Rate7of8 = 7,
}

/// <summary>The guard interval as a fraction 1/n of the useful symbol. The value is n.</summary>
public enum GuardInterval
{
    /// <summary>1/4.</summary>
    Guard1of4 = 4,

    /// <summary>1/8.</summary>
    Guard1of8 = 8,

    /// <summary>1/16.</summary>
    Guard1of16 = 16,

    /// <summary>1/32.</summary>
    Guard1of32 = 32,
}

/// <summary>The width of the channel. The value is in MHz.</summary>
public enum ChannelWidth
{
    /// <summary>6 MHz.</summary>
    Width6MHz = 6,

    /// <summary>7 MHz.</summary>
    Width7MHz = 7,

    /// <summary>8 MHz.</summary>
    Width8MHz = 8,
}
