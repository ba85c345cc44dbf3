using static System.FormattableString;

namespace Bench.Visa;

/// <summary>Shows bytes from the wire in a message, where they must not act as control characters.</summary>
static class WireText
{
    const int MostShown = 200;

    public static string Escape(string text) =>
        string.Concat(text.Take(MostShown).Select(c => c switch
        {
            '\n' => @"\n",
            '\r' => @"\r",
            >= ' ' and <= '~' => c.ToString(),
            _ => Invariant($@"\x{(int)c:X2}"),
        })) + (text.Length > MostShown ? "..." : "");
}
