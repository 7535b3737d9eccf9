using System.Text.Json;
using TradingConnectors.Testing;

namespace TradingConnectors.Examples.Tests;

internal static class ExampleOutput
{
    /// <summary>Each order's event types in one line, from a run with --json that must have ended cleanly.</summary>
    public static List<string> Stories(ExampleRun run)
    {
        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        var events = run.Lines.Select(line => JsonElement.Parse(line)).ToList();
        Assert.Equal(Enumerable.Range(1, events.Count), events.Select(e => e.GetProperty("sequence").GetInt32()));
        var orders = events.Where(e => Text(e, "type").StartsWith("ORDER_", StringComparison.Ordinal)).GroupBy(e => Text(e, "client_order_id"));
        return [.. orders.Select(story => string.Join(' ', story.Select(e => Text(e, "type")["ORDER_".Length..])))];
    }

    public static string Text(JsonElement e, string key) => e.GetProperty(key).GetString()!;
}
