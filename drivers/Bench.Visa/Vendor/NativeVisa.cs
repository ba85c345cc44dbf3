using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace Bench.Visa;

/// <summary>The functions of the VISA C library (VPP-4.3.2). Sessions and counts have 32 bits on every system.</summary>
sealed class NativeVisa(nint library)
{
    // A library is never unloaded: a vendor's may have threads of its own.
    static readonly ConcurrentDictionary<string, NativeVisa> Loaded = [];

    public delegate int OpenManagerCall(out uint manager);

    public delegate int OpenCall(uint manager, byte[] name, uint mode, uint timeoutMs, out uint session);

    public delegate int SessionCall(uint session);

    public delegate int TransferCall(uint session, [In, Out] byte[] buffer, uint count, out uint done);

    public delegate int SetCall(uint session, uint attribute, nuint value);

    public delegate int TextCall(uint session, uint key, [Out] byte[] text);

    public OpenManagerCall OpenDefaultRM { get; } = Bind<OpenManagerCall>(library, "viOpenDefaultRM");

    public OpenCall Open { get; } = Bind<OpenCall>(library, "viOpen");

    public SessionCall Close { get; } = Bind<SessionCall>(library, "viClose");

    public SessionCall Clear { get; } = Bind<SessionCall>(library, "viClear");

    public TransferCall Write { get; } = Bind<TransferCall>(library, "viWrite");

    public TransferCall Read { get; } = Bind<TransferCall>(library, "viRead");

    public SetCall SetAttribute { get; } = Bind<SetCall>(library, "viSetAttribute");

    public TextCall GetAttribute { get; } = Bind<TextCall>(library, "viGetAttribute");

    public TextCall StatusDesc { get; } = Bind<TextCall>(library, "viStatusDesc");

    static string[] UsualNames =>
        OperatingSystem.IsWindows() ? ["visa64.dll", "visa32.dll", "RsVisa32.dll"]
        : OperatingSystem.IsMacOS() ? ["/Library/Frameworks/VISA.framework/VISA", "/Library/Frameworks/RsVisa.framework/RsVisa"]
        : ["libivivisa.so.0", "libvisa.so", "libiovisa.so", "librsvisa.so"];

    public static NativeVisa Load(VisaSettings settings) => Loaded.GetOrAdd(settings.Library ?? "", Find);

    static NativeVisa Find(string path)
    {
        var names = path.Length > 0 ? [File.Exists(path) ? Path.GetFullPath(path) : path] : UsualNames;
        foreach (var name in names)
        {
            if (NativeLibrary.TryLoad(name, out var library))
            {
                return new(library);
            }
        }

        throw new TransportException(
            TransportFault.Unavailable,
            $"this address needs a vendor's VISA, and none could be loaded (tried {string.Join(", ", names)})",
            $"{VisaStatus.Install}, or set Visa:Library to its file. LAN instruments and Prologix adapters need none.");
    }

    static T Bind<T>(nint library, string name)
    {
        if (!NativeLibrary.TryGetExport(library, name, out var address))
        {
            throw new TransportException(
                TransportFault.Unavailable,
                $"the VISA library has no function {name}",
                "Set Visa:Library to the file of a VISA C library.");
        }

        return Marshal.GetDelegateForFunctionPointer<T>(address);
    }
}
