using System.Net;
using System.Security.Cryptography;
using System.Text;
using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>Keeps other runs on this computer from an instrument, by holding a file open. The system lets go if the process dies.</summary>
static class InstrumentLock
{
    /// <summary>
    /// What identifies the instrument at an address. A LAN instrument is one, by whichever of its usual protocols it is reached.
    /// </summary>
    public static string KeyOf(ResourceName name)
    {
        var isUsualService = name.Kind == ResourceKind.Socket ? name.Port == 5025 : name.Device.ToUpperInvariant() is "INST0" or "HISLIP0";
        var isThisComputer = name.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(name.Host, out var address) && IPAddress.IsLoopback(address));
        return (name.Host != "" && isUsualService && !isThisComputer ? name.Host : name.ToString()).ToUpperInvariant();
    }

    /// <exception cref="InstrumentException">Another run has the instrument.</exception>
    public static IDisposable Take(InstrumentId who, string key)
    {
        // All users share the folder. On Windows the temporary folder is each user's own.
        var folder = OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.CommonApplicationData) : "/tmp";
        var path = Path.Combine(folder, $"bench-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)))[..16]}.lock");
        try
        {
            return new FileStream(path, File.Exists(path) ? FileMode.Open : FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new InstrumentException(
                who, null, "another run of Bench on this computer is using the instrument", "Wait for that run, or stop it.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InstrumentException(
                who, null, $"the lock file {path} cannot be created", $"Make {folder} writable, or delete that file.", error);
        }
    }
}
