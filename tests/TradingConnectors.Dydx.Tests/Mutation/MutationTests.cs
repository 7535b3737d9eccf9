using System.Text.Json;
using Google.Protobuf;
using TradingConnectors.Dydx.Protos.Transactions;
using TradingConnectors.Testing;
using static TradingConnectors.Dydx.Tests.MutationRig;

namespace TradingConnectors.Dydx.Tests;

[Trait("Category", "Mutation")]
[Slow]
public sealed class MutationTests
{
    public static TheoryData<int> Rounds => MutationRound.All;

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task Mutated_frames_do_no_harm_and_valid_ones_count_afterwards(int round)
    {
        await using var rig = await StartAsync();
        var session = rig.Venue.Session;
        string[] channels = [Subscriptions.Subaccounts, Subscriptions.Heights, Subscriptions.Books, Subscriptions.Trades, Subscriptions.Markets];
        var frames = rig.Indexer.Frames.Select(frame => (Bytes: frame, Wire: JsonSerializer.Deserialize(frame, WireJson.Default.WireFrame)!)).ToList();
        var kinds = frames.GroupBy(frame => (frame.Wire.Type, frame.Wire.Channel), frame => frame.Bytes).ToDictionary(kind => kind.Key, kind => kind.ToList());
        Assert.All(channels, channel => Assert.Contains(("channel_data", channel), kinds.Keys));
        var samples = kinds.OrderBy(kind => kind.Key).SelectMany(kind => Enumerable.Repeat(kind.Value, kind.Key == ("channel_data", Subscriptions.Subaccounts) ? 5 : 1)).ToList();

        // The socket's own reader may be called by the socket alone.
        var (protocol, markets) = session.NewStreamReaders(_ => { });
        markets.WatchPrices(Eth);
        await MutationRound.RunAsync(round, 2000, mutator =>
        {
            var mutant = mutator.Json(mutator.Pick(mutator.Pick(samples)));
            return rig.Subject.ReadAsync(() => protocol.Read(mutant));
        });

        var book = kinds[("subscribed", Subscriptions.Books)][0];
        Assert.True(await rig.Subject.ReadAsync(() => Assert.NotNull(protocol.Read(book))));
        await rig.AssertRecoversAsync();
    }

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task A_mutated_answer_of_the_indexer_gives_a_result_or_a_failed_request(int round)
    {
        await using var rig = await StartAsync();
        var (venue, session, order) = (rig.Subject.Venue, rig.Venue.Session, await rig.Subject.RestAsync(Trader.Bid()));
        Assert.NotEmpty(await session.Account.GetFundingAsync(DateTimeOffset.UnixEpoch, TestContext.Current.CancellationToken));
        (string Path, Func<Task> Request)[] requests =
        [
            ("/v4/height", async () => session.Clock.NoteIndexed(await session.Indexer.GetHeightAsync(default))),
            ("/v4/perpetualMarkets", venue.ReadRulesAsync),
            ("/v4/orderbooks", () => venue.ReadBookAsync(Eth)),
            ("/v4/addresses", venue.ReadAccountAsync),
            ("/v4/orders?", venue.ReadOpenOrdersAsync),
            ("/v4/orders/", () => venue.ReadOrderAsync(order)),
            ("/v4/fills", venue.ReadFillsAsync),
            ("/v4/fundingPayments", venue.ReadFundingAsync),
            ("/v4/addresses", () => session.Margins.GetSummaryAsync(default)),
            ("/v4/perpetualMarkets", () => session.MarketQueries.GetAllPricesAsync(default)),
            ("/v4/candles", () => session.History.GetCandlesAsync(Eth, TimeSpan.FromHours(1), session.Clock.Now.AddDays(-1), session.Clock.Now, default)),
            ("/v4/historicalFunding", () => session.History.GetFundingRatesAsync(Eth, session.Clock.Now.AddDays(-1), session.Clock.Now, default)),
        ];

        await MutationRound.RunAsync(round, 250, async mutator =>
        {
            var (path, request) = mutator.Pick(requests);
            order = session.Ledger.Of(order)!.Final is null ? order : await rig.Subject.RestAsync(Trader.Bid());
            var isAccepted = await rig.Indexer.WhileChangingAsync(path, mutator.Json, () => rig.Subject.JudgeAsync<HttpRequestException>(request));
            await (path == "/v4/perpetualMarkets" ? venue.ReadRulesAsync() : rig.Subject.DigestAsync());
            return isAccepted;
        });

        await rig.AssertRecoversAsync();
    }

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task A_mutated_answer_of_the_node_gives_a_result_or_a_failed_call(int round)
    {
        await using var rig = await StartAsync();
        var (session, order, owner) = (rig.Venue.Session, await rig.Subject.RestAsync(Trader.Bid()), rig.Venue.Address);
        var hash = await CommittedHashAsync(rig);
        using var node = new NodeClient(rig.Node.Url);
        (string Method, Func<Task> Call)[] calls =
        [
            ("/GetLatestBlock", () => node.GetLatestBlockAsync(default)),
            ("/PreviousBlockInfo", () => ReadClockAsync(session.Clock)),
            ("/EquityTierLimitConfiguration", () => node.GetEquityTiersAsync(default)),
            ("/Perpetual", () => node.GetPriceIdAsync(session.Markets[Eth], default)),
            ("/MarketPrice", () => node.GetOraclePriceAsync(1, default)),
            ("/Account", () => node.GetAccountAsync(owner, default)),
            ("/GetAuthenticators", () => node.GetAuthenticatorsAsync(owner, default)),
            ("/StatefulOrder", () => session.Queries.NodeHoldsAsync(session.Ledger.Of(order)!, default)),
            ("/UserFeeTier", () => node.GetFeeTierAsync(owner, default)),
            ("/UserStakingTier", () => node.GetStakingDiscountAsync(owner, default)),
            ("/GetTx", () => node.FindTransactionAsync(hash, default)),
        ];

        await MutationRound.RunAsync(round, 300, mutator =>
        {
            var (method, call) = mutator.Pick(calls);
            return rig.Node.WhileChangingAsync(method, mutator.Protobuf, () => rig.Subject.JudgeAsync<IOException>(call));
        });

        await rig.AssertRecoversAsync();
    }

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task A_mutated_reply_to_an_order_fails_it_only_if_it_is_a_refusal(int round)
    {
        await using var rig = await StartAsync();
        OrderRequest[] orders = [Trader.Bid(amount: 0.01m), Trader.ShortBid(amount: 0.01m), Trader.ShortBid(3000, 0.01m) with { Type = OrderType.PostOnly }];

        await MutationRound.RunAsync(round, 80, mutator =>
        {
            var order = mutator.Pick(orders);
            return rig.Node.WhileChangingAsync("/BroadcastTx", mutator.Protobuf, () => rig.Subject.PlaceAsync(order, () => IsRefusal(mutator.Last!)));
        });

        await rig.AssertRecoversAsync();
    }

    private static async Task ReadClockAsync(ChainClock clock)
    {
        await clock.ReadNodeAsync(default);

        // An order's expiry is reckoned from this time, and has 32 bits.
        Assert.InRange(clock.Now.AddDays(90).ToUnixTimeSeconds(), 0, uint.MaxValue);
    }

    private static bool IsRefusal(byte[] reply)
    {
        try
        {
            return BroadcastTxResponse.Parser.ParseFrom(reply).TxResponse is { Code: > 0 };
        }
        catch (InvalidProtocolBufferException)
        {
            return false;
        }
    }

    private static async Task<string> CommittedHashAsync(MutationRig rig)
    {
        var hash = "";
        byte[] Note(byte[] reply)
        {
            hash = BroadcastTxResponse.Parser.ParseFrom(reply).TxResponse.Txhash;
            return reply;
        }

        await rig.Node.WhileChangingAsync("/BroadcastTx", Note, () => rig.Subject.RestAsync(Trader.Bid()));
        return hash;
    }
}
