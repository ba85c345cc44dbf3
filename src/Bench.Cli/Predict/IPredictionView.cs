using System.Text.Json.Nodes;

namespace Bench.Cli;

/// <summary>A further question for the echo model. On the screen it takes the place of the profile's table; in JSON it is one more key.</summary>
internal interface IPredictionView
{
    string Key { get; }

    JsonNode ToJson();

    void Show(Terminal terminal);
}
