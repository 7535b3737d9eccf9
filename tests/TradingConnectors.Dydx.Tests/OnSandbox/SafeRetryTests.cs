using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Testing;
using static TradingConnectors.Dydx.Tests.Trader;

namespace TradingConnectors.Dydx.Tests;

public sealed class SafeRetryTests : SandboxTest
{
    [Theory]
    [Slow]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Fifty_long_term_orders_land_once_each_in_one_block_although_another_program_uses_the_key(bool asOneList)
    {
        var trader = await StartAsync();
        for (var broadcast = 0; broadcast < 50; broadcast++)
        {
            Proxy.Fates.Enqueue(broadcast % 7 == 3 ? AfterAnotherProgramAsync : forward => forward());
        }

        var requests = Enumerable.Range(0, 50).Select(index => Bid(2000 + index)).ToList();
        var ids = asOneList ? trader.Connector.Place(requests) : requests.ConvertAll(trader.Place);
        await trader.UntilAsync(() => Proxy.Verdicts.Count(verdict => verdict == "ok") == 50, advance: false);
        await Sandbox.AdvanceAsync();

        await trader.UntilAsync(() => ids.All(id => trader.Story(id) == "Created"), advance: false);
        Assert.Equal(7, Proxy.Verdicts.Count(verdict => verdict == "sdk 32"));
        Assert.Equal(requests.Select(request => request.Price!.Value), Sandbox.Orders().Select(Price).Where(price => price >= 2000).Order());
        await trader.Connector.CancelAllAsync(new CancelAllOptions { IncludeExternal = true }, Token);
        await trader.UntilAsync(() => trader.Connector.OpenOrders.Count == 0);
        await AssertAccountedForAsync(trader);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task F10_long_term_orders_go_on_after_a_broadcast_that_failed(bool hadArrived)
    {
        var trader = await StartAsync(configureConnector: options => options.MaxAttempts = 1);
        await trader.ExpectAsync(trader.Place(Bid(2900)), "Created");
        Proxy.Fates.Enqueue(hadArrived ? NodeProxy.LoseReply : NodeProxy.LoseRequest);
        var lost = trader.Place(Bid(2901));
        await trader.UntilAsync(() => trader.Order(lost).IsUnconfirmed, advance: false);

        var later = trader.Connector.Place([Bid(2902), Bid(2903)]);

        await trader.UntilAsync(() => later.All(id => trader.Story(id) == "Created"));
        await trader.ExpectAsync(lost, hadArrived ? "Created" : "Failed NeverArrived");
        Assert.Equal(hadArrived ? 4 : 3, Sandbox.OpenOrders);
        await AssertAccountedForAsync(trader);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task An_order_whose_request_or_reply_is_lost_executes_once(bool isShortTerm, bool hadArrived)
    {
        await Sandbox.OfferAsync(Side.Sell, 5, 3000);
        var trader = await StartAsync();
        Proxy.Fates.Enqueue(hadArrived ? NodeProxy.LoseReply : NodeProxy.LoseRequest);

        var id = trader.Place(isShortTerm ? ShortBid(3000) : Bid(3000));
        await PassRetryDelayAsync(trader, () => Proxy.Sent.Count == 2 || trader.Story(id) != "");

        await trader.ExpectAsync(id, "Created, Filled 1, Completed 1");
        Assert.Single(Proxy.Sent.Distinct());
        await AssertAccountedForAsync(trader);
    }

    [Fact]
    public async Task A_lost_order_is_sent_again_although_another_of_its_batch_has_shown_unless_it_is_cancelled()
    {
        var trader = await StartAsync();
        Array.ForEach([forward => forward(), NodeProxy.LoseRequest, NodeProxy.LoseRequest], Proxy.Fates.Enqueue);
        var ids = trader.Connector.Place([ShortBid(), ShortBid(), ShortBid()]);
        await trader.UntilAsync(() => ids.Count(id => trader.Story(id) == "Created") == 1 && ids.Count(id => trader.Order(id).IsUnconfirmed) == 2, advance: false);
        var lost = ids.Where(id => trader.Order(id).IsUnconfirmed).ToList();
        await trader.Connector.CancelAsync(lost[0]);

        await PassRetryDelayAsync(trader, () => trader.Story(lost[1]) != "");

        Assert.Equal(("Created", 4), (trader.Story(lost[1]), Proxy.Orders.Count));
        await AssertAccountedForAsync(trader);
    }

    [Fact]
    public async Task A_long_term_order_that_filled_and_was_forgotten_while_in_doubt_is_not_placed_again()
    {
        await Sandbox.OfferAsync(Side.Sell, 5, 3000);
        var clock = new FakeTimeProvider();
        var trader = await StartAsync(options => options.TimeProvider = clock);
        Proxy.Fates.Enqueue(async forward =>
        {
            await forward();
            Sandbox.Server.Dydx.DropSockets();
            Sandbox.Time.Advance(3 * SteppedSandbox.BlockInterval);
            return await NodeProxy.LoseRequest(forward);
        });

        var id = trader.Place(Bid(3000));
        trader.Advance = () => Task.Run(() => clock.Advance(TimeSpan.FromMilliseconds(20)));

        await trader.ExpectAsync(id, "Created, Filled 1, Completed 1");
        Assert.Equal((1, 1m), (Proxy.Sent.Distinct().Count(), Sandbox.Position));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_copy_that_arrives_after_its_order_has_failed_cannot_run(bool isShortTerm)
    {
        var trader = await StartAsync(configureConnector: options => options.MaxAttempts = 1);
        Func<Task<byte[]>>? held = null;
        Proxy.Fates.Enqueue(forward => NodeProxy.LoseRequest(held = forward));
        await trader.ExpectAsync(trader.Place(isShortTerm ? ShortBid() : Bid()), "Failed NeverArrived");

        await held!();

        Assert.Equal(isShortTerm ? "clob 10" : "sdk 30", Assert.Single(Proxy.Verdicts));
    }

    [Theory]
    [InlineData(35, 3, "ok")]
    [InlineData(40, 3, "clob 11, ok")]
    [InlineData(5, -10, "ok")]
    public async Task F11_a_short_term_order_signed_by_the_wrong_height_is_placed_once(int window, int heightError, string verdicts)
    {
        Sandbox.Time.Advance(20 * SteppedSandbox.BlockInterval);
        Proxy.HeightError = heightError;
        var trader = await StartAsync(options => options.ShortTermWindow = window);

        var id = trader.Place(Bid() with { Lifetime = window * SteppedSandbox.BlockInterval });

        await trader.ExpectAsync(id, "Created", advance: false);
        await trader.UntilAsync(() => Proxy.Verdicts.Contains("ok"), advance: false);
        Assert.Equal((verdicts, 1, 1), (string.Join(", ", Proxy.Verdicts), Proxy.Orders.DistinctBy(order => order.OrderId).Count(), Sandbox.OpenOrders));
        await trader.ExpectAsync(id, "Created, Cancelled 0 Expired");
    }

    [Fact]
    public async Task The_announced_cancel_of_an_order_that_never_arrived_does_not_create_it()
    {
        var trader = await StartAsync(configureConnector: options => options.MaxAttempts = 1);
        Proxy.Fates.Enqueue(NodeProxy.LoseRequest);
        var id = trader.Place(ShortBid());
        await trader.UntilAsync(() => trader.Order(id).IsUnconfirmed, advance: false);

        Assert.Equal(CancelOutcome.Acknowledged, (await trader.Connector.CancelAsync(id)).Outcome);

        await trader.ExpectAsync(id, "Failed NeverArrived");
    }

    [Fact]
    public async Task F12_a_cancel_that_is_admitted_and_never_runs_ends_nothing_and_is_repeated()
    {
        var trader = await StartAsync();
        var id = trader.Place(Bid());
        await trader.ExpectAsync(id, "Created");
        Proxy.Fates.Enqueue(NodeProxy.Swallow);

        Assert.Equal(CancelOutcome.Acknowledged, (await trader.Connector.CancelAsync(id)).Outcome);
        await Sandbox.TakeAsync(Side.Sell, 0.4m, 2900);

        await trader.ExpectAsync(id, "Created, Filled 0.4, Cancelled 0.4 CancelRequested");
        Assert.InRange(Proxy.Messages<MsgCancelOrder>().Count(), 2, 3);
        Assert.Equal(0, Sandbox.OpenOrders);
    }

    [Fact]
    public async Task An_order_that_fails_in_its_block_fails_with_the_reason_of_the_chain()
    {
        Configure = options => options.Accounts = [new() { Balance = 100 }, new()];
        await Sandbox.OfferAsync(Side.Sell, 1, 3000);
        var trader = await StartAsync();
        var id = trader.Place(Bid(2990));
        await trader.UntilAsync(() => Proxy.Verdicts.Contains("ok"), advance: false);

        // The block commits this trade first, and it takes the collateral that the order was admitted on.
        await Sandbox.Elsewhere.PlaceAsync(Side.Buy, 1, 3000, isImmediate: true);

        await trader.ExpectAsync(id, "Failed InsufficientFunds");
        Assert.Contains("failed in its block (clob 3007", trader.Order(id).EndMessage);
    }

    [Fact]
    public async Task Another_process_resolves_orders_from_their_tickets_alone()
    {
        var first = await StartAsync();
        var models = first.Connector.Place([Bid(3000), ShortBid(3000), Bid(3000), ShortBid(3000)]).Select(first.Order).ToList();
        await AssertAccountedForAsync(first);
        await Sandbox.OfferAsync(Side.Sell, 5, 3000);
        var drafts = models.ConvertAll(order => first.Venue.Session.Drafter.Draft(order, Sandbox.Height));
        drafts[1].Order.GoodTilBlock = Sandbox.Height + 10;
        await Sandbox.Elsewhere.SendAsync(new MsgPlaceOrder { Order = drafts[0].Order });
        await Sandbox.Elsewhere.SendAsync(new MsgPlaceOrder { Order = drafts[1].Order });
        Sandbox.Time.Advance(3 * SteppedSandbox.BlockInterval);

        var second = await StartAsync();
        var records = drafts.Zip(models, (draft, order) =>
        {
            var ticket = JsonSerializer.Deserialize<DydxTicket>(JsonSerializer.Serialize(draft.Ticket))!;
            return second.Venue.Session.Ledger.Add(OrderRecord.Restore(OrderIdentity.Of(ticket, order), ticket, Sandbox.Height));
        }).ToList();

        await second.UntilAsync(() => records.TrueForAll(record => record.Final is not null));
        Assert.Equal(["Filled 1", "Filled 1", "Rejected 0", "Rejected 0"], records.Select(record => FormattableString.Invariant($"{record.Final!.Status} {record.Final.ExecutedAmount}")));
    }

    private static decimal Price(JsonNode? order) => decimal.Parse((string)order!["price"]!, CultureInfo.InvariantCulture);

    private async Task<byte[]> AfterAnotherProgramAsync(Func<Task<byte[]>> forward)
    {
        await Sandbox.Elsewhere.PlaceAsync(Side.Buy, 1, 1000);
        return await forward();
    }

    /// <summary>Moves the clock in steps too small to matter to the chain.</summary>
    private async Task PassRetryDelayAsync(Trader trader, Func<bool> condition)
    {
        trader.Advance = () => Task.Run(() => Sandbox.Time.Advance(TimeSpan.FromMilliseconds(2)));
        await trader.UntilAsync(condition);
        trader.Advance = Sandbox.AdvanceAsync;
    }
}
