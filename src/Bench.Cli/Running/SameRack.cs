namespace Bench.Cli;

/// <summary>A session's figures belong to one set of instruments. Their addresses may change; they may not.</summary>
internal static class SameRack
{
    public static InputException? Difference(IReadOnlyList<InstrumentInfo> before, IReadOnlyList<InstrumentInfo> now) => (
        from role in Enum.GetValues<Role>()
        let was = Describe(before, role)
        let found = Describe(now, role)
        where before.Count > 0 && was != found
        select new InputException(
            $"The session was measured with another {role}.\n  was:   {was}\n  is:    {found}",
            "Connect the same instrument again, or start a new run.")).FirstOrDefault();

    static string Describe(IReadOnlyList<InstrumentInfo> instruments, Role role) =>
        instruments.FirstOrDefault(instrument => instrument.Id.Role == role) is { } info
            ? $"{PlainText.Clean(info.Identity)} ({info.Id.Driver})"
            : "none";
}
