using System.Text.Json.Nodes;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Testing;
using TradingConnectors.Venues;
using Reply = TradingConnectors.Cli.Tests.RewritingProxy.Reply;

namespace TradingConnectors.Cli.Tests;

public sealed class TradeTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("hyperliquid", "BTC-USD")]
    [InlineData("hyperliquid", "PURR/USDC")]
    [InlineData("dydx", "BTC-USD")]
    public async Task One_order_is_placed_resent_and_cancelled_and_the_accounts_own_order_stays(string venue, string pair)
    {
        await using var rig = await CheckRig.StartAsync(venue);
        await PlaceAnotherOrderAsync(rig);
        var before = Assert.Single(await rig.OpenOrdersAsync()).GetRawText();

        var output = await rig.RunAsync("--trade", "--pair", pair);

        output.AssertNoneFailed();
        Array.ForEach(["order", "order-query", "order-stream", "order-resend", "order-cancel", "order-cleanup"], check => output.AssertResult(check, "pass", ""));
        Assert.Equal(before, Assert.Single(await rig.OpenOrdersAsync()).GetRawText());
        var placements = rig.Actions.Where(action => action.Contains(rig.Placement, StringComparison.Ordinal)).ToList();
        Assert.True(placements.Count >= 2);
        Assert.Single(placements.Distinct());
        Assert.All(rig.Actions.Except(placements), action => Assert.Contains(rig.Cancellation, action));
    }

    [Theory]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    public async Task Ctrl_C_while_the_order_is_on_its_way_leaves_nothing(string venue)
    {
        await using var rig = await CheckRig.StartAsync(venue);
        var interrupted = new TaskCompletionSource();
        rig.Host = rig.Host with { Interrupted = interrupted.Task };
        rig.Proxy.Handle(rig.Placement, (_, forward) =>
        {
            interrupted.TrySetResult();
            return forward();
        });

        var output = await rig.RunAsync("--trade");

        output.AssertResult("order-cleanup", "pass", "Nothing is left");
        Assert.Empty(await rig.OpenOrdersAsync());
        Assert.Equal(1, output.Run.ExitCode);
        Assert.EndsWith("Stopped before every check had run.", output.Run.Errors);
    }

    [Fact]
    public async Task A_reader_that_goes_away_once_the_order_is_placed_leaves_nothing()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        using var output = new BreakingPipe(() => rig.Actions.Any());

        var exitCode = await Tool.RunAsync(["check", "--venue", "hyperliquid", "--sandbox", rig.Proxy.Url.ToString(), "--trade"], output, TextWriter.Null, rig.Host);

        Assert.Equal(141, exitCode);
        Assert.Empty(await rig.OpenOrdersAsync());
    }

    [Fact]
    public async Task No_order_is_placed_after_a_failed_check()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        rig.Proxy.Answer("userAbstraction", 200, "\"sharedMargin\"");

        (await rig.RunAsync("--trade")).AssertResult("order", "warn", "because a check has failed");

        Assert.Empty(rig.Actions);
    }

    [Fact]
    public async Task A_refused_order_fails_with_the_exchanges_words()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        rig.Proxy.Answer(rig.Placement, 200, """{"status":"ok","response":{"type":"order","data":{"statuses":[{"error":"Insufficient margin to place order."}]}}}""");

        var output = await rig.RunAsync("--trade");

        output.AssertFailed("order", "Insufficient margin");
        output.AssertResult("order-cleanup", "pass", "Nothing is left");
    }

    [Theory]
    [Slow]
    [InlineData("hyperliquid", "frontendOpenOrders", "\"channel\":\"orderUpdates\"")]
    [InlineData("dydx", "/v4/orders?", "\"orders\":[{")]
    public async Task An_order_that_neither_the_listing_nor_the_stream_shows_fails_both_and_is_cancelled(string venue, string listing, string frames)
    {
        await using var rig = await CheckRig.StartAsync(venue);
        rig.Proxy.Answer(listing, 200, "[]");
        rig.Proxy.RewriteFrames(frames, frame => rig.Actions.Any(action => action.Contains(rig.Cancellation, StringComparison.Ordinal)) ? frame : null);
        rig.Host = rig.Host with { SightingTimeout = CheckRig.Brief };

        var output = await rig.RunAsync("--trade");

        output.AssertFailed("order-query", "did not list it");
        output.AssertFailed("order-stream", "did not announce it");
        output.AssertResult("order-cancel", "pass", "cancelled it");
        Assert.Empty(await rig.OpenOrdersAsync());
    }

    [Theory]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    public async Task A_request_that_is_accepted_twice_fails_and_the_order_is_cancelled(string venue)
    {
        await using var rig = await CheckRig.StartAsync(venue);
        Task<Reply>? first = null;
        rig.Proxy.Handle(rig.Placement, (_, forward) => first ??= forward());

        (await rig.RunAsync("--trade")).AssertFailed("order-resend", "a second time");

        Assert.Empty(await rig.OpenOrdersAsync());
    }

    [Fact]
    [Slow]
    public async Task A_copy_that_the_exchange_lists_fails_the_resend_and_is_cancelled_too()
    {
        const int CopyId = 987_654_321;
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        JsonNode? copy = null;
        rig.Proxy.Rewrite("frontendOpenOrders", answer =>
        {
            var rows = JsonNode.Parse(answer)!.AsArray();
            copy ??= rows.FirstOrDefault()?.DeepClone();
            if (copy is not null && !IsCopyCancelled())
            {
                copy["oid"] = CopyId;
                rows.Add(copy.DeepClone());
            }

            return rows.ToJsonString();
        });

        var output = await rig.RunAsync("--trade");

        output.AssertFailed("order-resend", "lists the order twice");
        output.AssertResult("order-cleanup", "pass", "Nothing is left");
        Assert.True(IsCopyCancelled());

        bool IsCopyCancelled() => rig.Actions.Any(action => action.Contains($"\"o\":{CopyId}", StringComparison.Ordinal));
    }

    [Theory]
    [Slow]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    public async Task A_cancel_that_does_not_get_through_fails_and_names_the_order_that_is_left(string venue)
    {
        await using var rig = await CheckRig.StartAsync(venue);
        rig.Proxy.Answer(rig.Cancellation, 503, "");
        rig.Host = rig.Host with { CancelTimeout = CheckRig.Brief, SightingTimeout = CheckRig.Brief };

        var output = await rig.RunAsync("--trade");

        output.AssertFailed("order-cancel", "did not confirm the cancel");
        output.AssertFailed("order-cleanup", "Look for the buy of 0.000");
    }

    [Fact]
    public async Task An_order_that_a_crash_fills_fails_and_the_position_is_named_and_left_alone()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        var filled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        rig.Proxy.RewriteFrames("\"status\":\"filled\"", frame =>
        {
            filled.TrySetResult();
            return frame;
        });
        rig.Proxy.Handle(rig.Cancellation, async (_, forward) =>
        {
            rig.Sandbox.Hyperliquid.SetPrice("BTC-USD", 30_000);
            await filled.Task.WaitAsync(CheckRig.Patience);
            return await forward();
        });

        var output = await rig.RunAsync("--trade");

        output.AssertFailed("order-cancel", "filled before it could be cancelled");
        output.AssertFailed("order-cleanup", "The order bought 0.0002");
        Assert.Single(rig.Actions.Where(action => action.Contains(rig.Placement, StringComparison.Ordinal)).Distinct());
    }

    [Fact]
    public async Task On_a_mainnet_without_a_terminal_or_yes_it_refuses_before_it_contacts_anything()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");

        (await rig.RunWithKeyAsync("--mainnet", rig.Sandbox.Hyperliquid.Accounts[0].PrivateKey, "--trade")).Run.AssertRefused("add --yes");

        Assert.Empty(rig.Proxy.Sent);
    }

    // The sandbox cannot verify a mainnet signature, so it refuses the order if one is sent.
    [Theory]
    [InlineData("", false, false)]
    [InlineData("\n", false, false)]
    [InlineData("no\n", false, false)]
    [InlineData("yes\n", false, true)]
    [InlineData(null, true, true)]
    public async Task On_a_mainnet_it_says_what_it_will_place_and_goes_ahead_only_on_a_yes(string? typed, bool hasYesOption, bool isSent)
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        rig.Host = rig.Host with { Keyboard = typed is null ? null : new StringReader(typed) };

        var output = await rig.RunWithKeyAsync("--mainnet", rig.Sandbox.Hyperliquid.Accounts[0].PrivateKey, hasYesOption ? ["--trade", "--yes"] : ["--trade"]);

        Assert.Matches(@"on Hyperliquid's mainnet is a post-only buy of 0\.0002\d BTC-USD at 4\d,\d+, worth 10", output.Run.Errors);
        Assert.Equal(!hasYesOption, output.Run.Errors.Contains("Type yes", StringComparison.Ordinal));
        Assert.Equal(isSent, rig.Actions.Any());
        output.AssertResult("order", isSent ? "fail" : "warn", isSent ? "was refused" : "you did not confirm");
    }

    [Fact]
    public void The_order_is_the_smallest_valid_one_and_is_dropped_if_the_market_comes_near()
    {
        var rule = new TradingRule { TradingPair = "X-USD", PriceTick = 1, AmountStep = 0.01m, MinNotional = 10 };

        var order = TestOrder.For(rule, marketPrice: 101)!;

        Assert.Equal((OrderType.PostOnly, 75m, 0.14m), (order.Type, order.Price, order.Amount));
        Assert.Equal((true, false, false), (TestOrder.IsStillSafe(order, 95), TestOrder.IsStillSafe(order, 85), TestOrder.IsStillSafe(order, null)));
        Assert.Null(TestOrder.For(rule, marketPrice: 1));
    }

    private static async Task PlaceAnotherOrderAsync(CheckRig rig)
    {
        var (hyperliquid, dydx) = (rig.Sandbox.Hyperliquid, rig.Sandbox.Dydx);
        Venue venue = rig.Venue == "dydx"
            ? new DydxVenue(new DydxOptions { Network = DydxNetwork.Local, GrpcUrl = dydx.GrpcUrl, IndexerUrl = dydx.IndexerUrl, Mnemonic = dydx.Accounts[0].Mnemonic })
            : new HyperliquidVenue(new HyperliquidOptions { Url = hyperliquid.Url, PrivateKey = hyperliquid.Accounts[0].PrivateKey });
        await using var connector = new Connector(venue, new ConnectorOptions { CancelOnStop = false });
        await using var events = connector.Subscribe();
        await connector.StartAsync(Token);
        connector.Buy("BTC-USD", 0.001m, 45_000m);
        await events.OfType<OrderCreated>().FirstAsync(Token).AsTask().WaitAsync(CheckRig.Patience, Token);
    }

    private sealed class BreakingPipe(Func<bool> isBroken) : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            if (isBroken())
            {
                throw new OutputClosedException();
            }
        }
    }
}
