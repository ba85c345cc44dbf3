using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Bench.Cli;

/// <summary>The usual <c>--help</c>, followed by examples.</summary>
internal sealed class HelpWithExamples : Option<bool>
{
    public HelpWithExamples(string[] examples)
        : base("--help", "-h", "-?", "/?")
    {
        Description = "Show this help";
        Arity = ArgumentArity.Zero;
        Action = new Show(examples);
    }

    sealed class Show(string[] examples) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var code = new HelpAction().Invoke(parseResult);
            var output = parseResult.InvocationConfiguration.Output;
            output.WriteLine(examples.Length == 1 ? "Example:" : "Examples:");
            Array.ForEach(examples, example => output.WriteLine($"  {example}"));
            return code;
        }
    }
}
