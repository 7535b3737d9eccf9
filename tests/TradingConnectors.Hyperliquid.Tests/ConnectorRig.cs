using System.Text.Json.Nodes;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>A connector on the fake exchange, whose answers and frames a test can replace.</summary>
public abstract class ConnectorRig : RunningConnector
{
    protected ConnectorRig()
        : base(new DateTimeOffset(2026, 3, 1, 12, 0, 0, TimeSpan.Zero))
    {
        Exchange = new FakeHyperliquid(Time);
        Options.PrivateKey = Exchange.PrivateKey;
        Options.Url = Exchange.Url;
    }

    private protected FakeHyperliquid Exchange { get; }

    protected static string Refusal(string error) => $$"""{"status":"err","response":"{{error}}"}""";

    protected static string Statuses(string statuses) => $$$"""{"status":"ok","response":{"type":"order","data":{"statuses":[{{{statuses}}}]}} }""";

    protected override ValueTask CloseExchangeAsync()
    {
        Exchange.Dispose();
        return ValueTask.CompletedTask;
    }

    protected List<string> Sent(string type) => [.. Exchange.Actions.Where(body => (string?)JsonNode.Parse(body)!["action"]!["type"] == type)];

    protected List<JsonNode> SentOrders() => [.. Sent("order").SelectMany(body => JsonNode.Parse(body)!["action"]!["orders"]!.AsArray()).OfType<JsonNode>()];

    /// <summary>Completes once the venue has read every frame that was pushed before.</summary>
    protected Task CaughtUpAsync()
    {
        var mark = Guid.NewGuid().ToString();
        Exchange.Push($$"""{"channel":"error","data":"{{mark}}"}""");
        return UntilAsync(() => Log.Any(line => line.Contains(mark)));
    }

    protected async Task ReconnectAsync()
    {
        Exchange.DropSockets();
        await UntilAsync(() => !Connector.IsReady);
        await RunUntilAsync(() => Connector.IsReady);
    }

    protected bool Warned(string words) => Log.Any(line => line.StartsWith("Warning", StringComparison.Ordinal) && line.Contains(words));

    protected int Asked(string type) => Exchange.Queries.Count(query => (string?)query["type"] == type);

    protected int Subscribed(string type) => Exchange.Subscriptions.Count(subscription => (string?)subscription["type"] == type);
}
