using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Testing;
using static TradingConnectors.Dydx.Tests.MockIndexer;
using static TradingConnectors.Dydx.Tests.Trader;

namespace TradingConnectors.Dydx.Tests;

/// <summary>Ends on a network of many proposers and replicas, which a sandbox with one of each cannot stage.</summary>
public sealed class EndingTests : MockedExchange
{
    [Fact]
    [Slow]
    public async Task A_best_effort_cancelled_order_that_another_proposer_fills_ends_with_that_fill()
    {
        var id = await OpenAsync(ShortBid(amount: 3), "BEST_EFFORT_OPENED");
        await Indexer.PushAsync(new { orders = new[] { Row(id, "BEST_EFFORT_CANCELED", removalReason: "ORDER_REMOVAL_REASON_USER_CANCELED") } });
        await PassAsync(SentOrders[0].GoodTilBlock - 1);
        Assert.Equal("Created", Trader.Story(id));

        Indexer.Answer("fills", ToJson(new { fills = new[] { Fill("last", SentOrders[0].GoodTilBlock, ExchangeId(id)), Fill("other", 1001, "another") } }));
        Indexer.Height++;

        await Trader.ExpectAsync(id, "Created, Filled 1, Cancelled 1 CancelRequested");
    }

    [Fact]
    [Slow]
    public async Task A_fill_that_a_replica_shows_only_after_its_height_is_in_the_total()
    {
        Options.IndexerLag = TimeSpan.FromSeconds(1);
        var id = await OpenAsync(ShortBid(amount: 3), "BEST_EFFORT_OPENED");
        var heightsServed = 0;
        Indexer.Height = SentOrders[0].GoodTilBlock;
        Indexer.Answers["fills"] = _ => Reply(ToJson(new { fills = heightsServed < 2 ? [] : new[] { Fill("late", 1001, ExchangeId(id)) } }));
        Indexer.Answers["height"] = _ => Reply(ToJson(new { height = Indexer.Height, time = TimeOf(Indexer.Height), served = Interlocked.Increment(ref heightsServed) }));
        await Trader.Venue.Session.Clock.ReadNodeAsync(Token);

        await Trader.ExpectAsync(id, "Created, Filled 1, Cancelled 1 Expired");
    }

    [Fact]
    public async Task An_immediate_order_that_reads_cancelled_after_its_first_fill_still_gets_its_second()
    {
        var id = await OpenAsync(Bid(amount: 3) with { Type = OrderType.ImmediateOrCancel }, "BEST_EFFORT_OPENED");
        object[] fills = [Fill("second", 1001, ExchangeId(id)), Fill("first", 1001, ExchangeId(id))];
        var row = System.Text.Json.JsonSerializer.SerializeToNode(Row(id, "CANCELED", totalFilled: "1"))!;
        row["updatedAtHeight"] = "1001";
        Indexer.Answer("fills", ToJson(new { fills }));
        Indexer.Height = 1001;

        await Indexer.PushAsync(new { fills = fills[1..], orders = new[] { row } });

        await Trader.ExpectAsync(id, "Created, Filled 1, Filled 1, Cancelled 2 ImmediateOrCancel");
    }

    [Fact]
    [Slow]
    public async Task A_fill_of_an_earlier_order_with_the_same_client_id_is_not_ours()
    {
        var id = await OpenAsync(ShortBid(), "BEST_EFFORT_OPENED");
        var old = Fill("old", 900, ExchangeId(id));
        Indexer.Answer("fills", ToJson(new { fills = new[] { old } }));
        await Indexer.PushAsync(new { fills = new[] { old } });

        Indexer.Height += 40;

        await Trader.ExpectAsync(id, "Created, Cancelled 0 Expired");
    }

    [Fact]
    [Slow]
    public async Task A_long_term_order_left_best_effort_cancelled_ends_only_once_the_node_misses_it()
    {
        Node.Answers["StatefulOrder"] = () => new QueryStatefulOrderResponse();
        var id = await OpenAsync(Bid(), "OPEN");
        var row = Row(id, "BEST_EFFORT_CANCELED", removalReason: "ORDER_REMOVAL_REASON_UNDERCOLLATERALIZED");
        Indexer.Answer("order", ToJson(row));
        Trader.Advance = () => Task.FromResult(Indexer.Height++);
        await Indexer.PushAsync(new { orders = new[] { row } });
        Trader.Connector.Cancel(id);
        await Trader.UntilAsync(() => Indexer.Asked.Count(route => route == "order") >= 2);
        Assert.Equal("Created", Trader.Story(id));

        Node.Answers.TryRemove("StatefulOrder", out _);

        await Trader.ExpectAsync(id, "Created, Cancelled 0 InsufficientFunds");
    }

    [Fact]
    public async Task An_order_that_the_indexer_and_the_node_have_both_forgotten_ends_as_cancelled_with_its_fills()
    {
        var time = UseFakeTime();
        ConnectorOptions.ReconcileInterval = TimeSpan.FromSeconds(2);
        var id = await OpenAsync(Bid(amount: 3), "OPEN");
        Indexer.Answer("fills", ToJson(new { fills = new[] { Fill("unseen", 1001, ExchangeId(id)) } }));
        Trader.Advance = async () =>
        {
            time.Advance(TimeSpan.FromSeconds(1));
            await Indexer.PushHeightAsync(++Indexer.Height);
        };

        await Trader.ExpectAsync(id, "Created, Filled 1, Cancelled 1 Exchange");
    }

    private string ExchangeId(ClientOrderId id) => Trader.Order(id).ExchangeOrderId.ToString()!;

    private async Task<ClientOrderId> OpenAsync(OrderRequest request, string status)
    {
        await Trader.StartAsync();
        var id = Trader.Place(request);
        await Trader.UntilAsync(() => !Node.Received.IsEmpty);
        await Indexer.PushAsync(new { orders = new[] { Row(id, status) } });
        await Trader.ExpectAsync(id, "Created");
        return id;
    }

    /// <summary>Moves to a height, and waits until the venue has judged its orders at it.</summary>
    private async Task PassAsync(uint height)
    {
        Indexer.Height = height;
        Indexer.Asked.Clear();
        await Trader.UntilAsync(() => Indexer.Asked.Count(route => route == "height") >= 2);
    }
}
