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

    protected int Asked(string type) => Exchange.Queries.Count(query => (string?)query["type"] == type);

    protected int Subscribed(string type) => Exchange.Subscriptions.Count(subscription => (string?)subscription["type"] == type);
}
