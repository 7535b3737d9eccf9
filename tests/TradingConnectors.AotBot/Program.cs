// Trades on every venue, with a journal and a restart. The sandbox recovers each signer, so a wrong signature fails an order.
// Its arguments are a file with the line of "tconn sandbox --json", and a folder for the journals.
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using TradingConnectors;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Local;
using TradingConnectors.Sqlite;
using TradingConnectors.Venues;

var info = JsonElement.Parse(await File.ReadAllTextAsync(args[0]));
var (hyperliquid, dydx) = (info.GetProperty("hyperliquid"), info.GetProperty("dydx"));
using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
await using var exchange = new LocalExchange();

Console.WriteLine(RuntimeFeature.IsDynamicCodeSupported ? "compiled just in time" : "compiled ahead of time");
await TradeAsync("local", () => exchange.Venue("alice"));
await TradeAsync("hyperliquid", () => new HyperliquidVenue(new HyperliquidOptions
{
    Url = Address(hyperliquid, "url"),
    WebSocketUrl = Address(hyperliquid, "wsUrl"),
    PrivateKey = hyperliquid.GetProperty("accounts")[0].GetProperty("privateKey").GetString(),
}));
await TradeAsync("dydx", () => new DydxVenue(new DydxOptions
{
    Network = DydxNetwork.Local,
    GrpcUrl = Address(dydx, "grpcUrl"),
    IndexerUrl = Address(dydx, "indexerUrl"),
    IndexerWebSocketUrl = Address(dydx, "indexerWsUrl"),
    Mnemonic = dydx.GetProperty("accounts")[0].GetProperty("mnemonic").GetString(),
}));
await CountAsync();
await CountAsync();

async Task CountAsync()
{
    await using var connector = new Connector(exchange.Venue("bob"), new ConnectorOptions { Journal = new SqliteJournal(Path.Combine(args[1], "strategy.db")) });
    await connector.StartAsync(patience.Token);
    var counter = new Counter();
    await new StrategyRunner(counter, connector).RunAsync(patience.Token);
    Console.WriteLine($"strategy {counter.State.Orders.Count}");
}

async Task TradeAsync(string name, Func<Venue> open)
{
    Connector Connect() => new(open(), new ConnectorOptions { Journal = new SqliteJournal(Path.Combine(args[1], name + ".db")), CancelOnStop = false });

    ClientOrderId resting;
    await using (var first = Connect())
    {
        await using var events = first.Subscribe();
        await first.StartAsync(patience.Token);
        Expect(await first.WaitForEndAsync(first.Buy("ETH-USD", 0.5m), patience.Token), OrderState.Filled);
        resting = first.Buy("ETH-USD", 0.5m, 2_000m);
        await events.OfType<OrderEvent>().FirstAsync(e => e.ClientOrderId == resting && e is OrderCreated or OrderFailed, patience.Token);
    }

    await using var second = Connect();
    await using var history = second.Subscribe(afterSequence: 0);
    await second.StartAsync(patience.Token);
    second.Cancel(resting);
    Expect(await second.WaitForEndAsync(resting, patience.Token), OrderState.Cancelled);
    var fill = await history.OfType<OrderFilled>().FirstAsync(patience.Token);
    Console.WriteLine($"{name} {second.GetPosition("ETH-USD").Amount:0.###} {JsonElement.Parse(fill.ToJson()).GetProperty("type")}");
}

static Uri Address(JsonElement venue, string key) => new(venue.GetProperty(key).GetString() ?? "");

static void Expect(InFlightOrder order, OrderState state)
{
    if (order.State != state)
    {
        throw new InvalidOperationException($"Expected {state}: {order}");
    }
}

internal sealed class Counter() : Strategy<CounterState>(CounterJson.Default)
{
    protected override void OnStart() => Connector.Buy("ETH-USD", 0.5m);

    protected override void OnOrderCompleted(OrderCompleted e)
    {
        State.Orders.Add(e.ClientOrderId);
        Stop();
    }
}

internal sealed class CounterState
{
    public List<ClientOrderId> Orders { get; set; } = [];
}

[JsonSerializable(typeof(CounterState))]
internal sealed partial class CounterJson : JsonSerializerContext;
