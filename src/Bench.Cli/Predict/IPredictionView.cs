using System.Text.Json.Nodes;

namespace Bench.Cli;

/// <summary>A further question for the model. On the screen it replaces the profile's table; in JSON it is one more key.</summary>
internal interface IPredictionView
{
    string Key { get; }

    JsonNode ToJson();

    void Show(Terminal terminal);
}
