using System.Globalization;
using System.Text.Json;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public class EventTests
{
    [Theory]
    [InlineData("en-US")]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void Events_have_the_same_JSON_in_every_culture(string culture)
    {
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        using var rig = new Rig(options => options.Name = "main");
        rig.Place(Ioc(1.50m) with { Price = 3000.10m, ClientOrderId = new ClientOrderId("a"), Tag = "t" });
        rig.Stream(Fill("t1", 0.50m) with { Fee = -0.0100m }, Cancelled(remaining: 1) with { Reason = EndReason.ImmediateOrCancel, Message = "No more." });
        rig.Place(Limit(-1.5m) with { ClientOrderId = new ClientOrderId("b"), Side = Side.Sell });

        string Head(string type, int sequence) =>
            $$"""{"type":"{{type}}","sequence":{{sequence}},"timestamp":1767225600000000000,"connector":"main","stream_id":"{{rig.Events[0].StreamId}}",""";
        const string A = """ "client_order_id":"a","exchange_order_id":"xw1","trading_pair":"ETH-USD","side":"BUY","tag":"t","external":false,""";
        const string B = """ "client_order_id":"b","exchange_order_id":null,"trading_pair":"ETH-USD","side":"SELL","tag":null,"external":false,""";
        Assert.Equal(
            [
                Head("CONNECTION_CHANGED", 1) + """ "ready":true,"message":"The streams are up and the account is reconciled."}""".Trim(),
                Head("ORDER_CREATED", 2) + A.Trim() + """ "order_type":"IMMEDIATE_OR_CANCEL","price":"3000.1","amount":"1.5","reduce_only":false,"trigger":null,"trigger_price":null,"twap_seconds":null}""".Trim(),
                Head("ORDER_FILLED", 3) + A.Trim() + """ "trade_id":"t1","price":"3000","amount":"0.5","fee":"-0.01","fee_currency":"USDC","liquidity":"MAKER",""".Trim()
                    + """ "traded_at":1767225600001000000,"late":false,"excess_amount":"0"}""".Trim(),
                Head("POSITION_CHANGED", 4) + """ "trading_pair":"ETH-USD","amount":"0.5","entry_price":"3000"}""".Trim(),
                Head("ORDER_CANCELLED", 5) + A.Trim() + """ "executed_amount":"0.5","reason":"IMMEDIATE_OR_CANCEL","message":"No more."}""".Trim(),
                Head("ORDER_FAILED", 6) + B.Trim() + """ "reason":"INVALID_ORDER","message":"The amount must be above 0 and at most 10^14, not -1.5."}""".Trim(),
            ],
            rig.Events.Select(e => e.ToJson()));
    }

    [Fact]
    public void Every_kind_of_event_has_its_own_type_in_JSON()
    {
        using var rig = new Rig(options => options.Risk.MaxLoss = 10_000);
        var id = rig.Place(Limit());
        rig.Venue.OnCancel = _ => Task.FromResult(CancelReply.Refused("No."));
        rig.Venue.Balances.Clear();
        rig.Connector.Modify(id, 1, 3000);
        rig.Connector.Modify(id, 0, 3000);
        rig.Finish(rig.Connector.CancelAsync(id));
        rig.Place(Limit(0));
        rig.Place(Limit());
        rig.Stream(Status(ReportedStatus.Unrecognized), Fill("t1", 1), Fill("t2", 1, "stranger"), Cancelled(remaining: 1, "w2"));
        rig.Place(Stop());
        rig.Stream(Open("w3") with { IsTriggered = true });
        rig.Venue.Feed.Report(Payment(minutes: 1) with { Amount = -10_000 });
        rig.Mark(3000);
        rig.Venue.Feed.MarketDataLost(Pair, MarketDataKind.Prices);
        rig.Pass(1);

        var kinds = typeof(ConnectorEvent).Assembly.GetExportedTypes().Where(type => type.IsSubclassOf(typeof(ConnectorEvent)) && !type.IsAbstract);
        Assert.Equal(
            kinds.Select(kind => JsonNamingPolicy.SnakeCaseUpper.ConvertName(kind.Name)).Order(),
            rig.Events.Select(e => JsonElement.Parse(e.ToJson()).GetProperty("type").GetString()).Distinct().Order());
    }

    [Fact]
    public void A_tag_stays_text_on_one_line()
    {
        const string Tag = "a\"\n\u001b[2J<b>é";
        using var rig = new Rig();

        rig.Place(Limit() with { Tag = Tag });

        var json = rig.Single<OrderCreated>().ToJson();
        Assert.DoesNotContain(json, char.IsControl);
        Assert.Equal(Tag, JsonElement.Parse(json).GetProperty("tag").GetString());
    }

    [Fact]
    public void Each_connector_has_its_own_stream_id()
    {
        using var first = new Rig();
        using var second = new Rig();

        Assert.NotEqual(first.Events[0].StreamId, second.Events[0].StreamId);
    }

    [Fact]
    public async Task A_subscriber_that_falls_behind_gets_what_was_buffered_then_an_error_and_trading_goes_on()
    {
        using var rig = new Rig(options => options.SubscriptionCapacity = 3);
        await using var slow = rig.Connector.Subscribe();
        var ids = Enumerable.Range(0, 5).Select(_ => rig.Place(Limit())).ToList();

        var got = new List<long>();
        var error = await Assert.ThrowsAsync<SubscriptionOverflowException>(async () =>
        {
            await foreach (var e in slow)
            {
                got.Add(e.Sequence);
            }
        });

        Assert.Equal([2, 3, 4], got);
        Assert.Equal(4, error.LastSequence);
        Assert.Throws<SubscriptionOverflowException>(() => slow.TryRead(out _));
        Assert.All(ids, id => Assert.Equal("Created", rig.Story(id)));
    }

    [Fact]
    public void A_listener_that_falls_behind_is_told_so()
    {
        using var rig = new Rig(options => options.SubscriptionCapacity = 2);
        var listener = new Recorder();
        rig.Connector.AddListener(listener);
        rig.Dispose();

        rig.Connector.Place([Limit(0), Limit(0), Limit(0)]);
        rig.Run();

        Assert.Equal(["failed", "failed", "overflow after 3"], listener.Calls);
    }

    [Fact]
    public void A_listener_gets_each_kind_in_order_survives_its_own_exceptions_and_can_be_removed()
    {
        using var rig = new Rig();
        var listener = new Recorder();
        var registration = rig.Connector.AddListener(listener);

        rig.Connector.Place([Limit(), Limit()]);
        rig.Run();
        rig.Stream(Fill("t1", 1), Cancelled(remaining: 1, "w2"));
        rig.Place(Limit(0));
        registration.Dispose();
        rig.Place(Limit());

        Assert.Equal(["created", "created", "filled", "completed", "cancelled", "failed"], listener.Calls);
        Assert.Equal(7, rig.Warnings.Count(warning => warning.Contains("A bug in the strategy.")));
    }

    private sealed class Recorder : ConnectorListener
    {
        public List<string> Calls { get; } = [];

        protected override void OnEvent(ConnectorEvent e) => throw new InvalidOperationException("A bug in the strategy.");

        protected override void OnOrderCreated(OrderCreated e) => Calls.Add("created");

        protected override void OnOrderFilled(OrderFilled e) => Calls.Add("filled");

        protected override void OnOrderCompleted(OrderCompleted e) => Calls.Add("completed");

        protected override void OnOrderCancelled(OrderCancelled e) => Calls.Add("cancelled");

        protected override void OnOrderFailed(OrderFailed e) => Calls.Add("failed");

        protected override void OnOverflow(SubscriptionOverflowException overflow) => Calls.Add($"overflow after {overflow.LastSequence}");
    }
}
