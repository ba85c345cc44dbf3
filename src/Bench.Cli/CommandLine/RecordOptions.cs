using System.CommandLine;

namespace Bench.Cli;

/// <summary>Gives a command the limits, the device and the notes, which every session can have.</summary>
internal sealed class RecordOptions
{
    readonly Option<string> maxEnd = Options.Text("--max-end", "DB", "The largest END_total that passes");
    readonly Option<string> maxCn = Options.Text("--max-cn", "DB", "The largest C/N at the threshold that passes");
    readonly Option<string> device = Options.Text("--device", "NAME", "The device under test, for the record");
    readonly Option<string> notes = Options.Text("--notes", "TEXT", "The operator's notes, for the record");

    public RecordOptions(Command command) => command.AddOptions(maxEnd, maxCn, device, notes);

    public Db? MaxEnd(ParseResult parsed) => parsed.Read<Db?>(maxEnd, text => Quantities.ParseDb(text));

    public Db? MaxCn(ParseResult parsed) => parsed.Read<Db?>(maxCn, text => Quantities.ParseDb(text));

    public string? Device(ParseResult parsed) => parsed.GetValue(device);

    public string? Notes(ParseResult parsed) => parsed.GetValue(notes);
}
