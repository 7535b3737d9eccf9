using System.Text;

namespace TradingConnectors.Cli.Tests;

/// <summary>A file called f, held in memory.</summary>
internal static class Sample
{
    public static NameTable<int> Names { get; } = new("word") { ["buy"] = 1, ["ask"] = 2, ["Ask"] = 3 };

    public static InputValue Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    public static InputValue Read(byte[] content) => InputFile.Read("f", new MemoryStream(content));
}
