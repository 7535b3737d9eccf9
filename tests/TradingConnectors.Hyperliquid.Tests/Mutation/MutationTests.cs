using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using TradingConnectors.Testing;
using TradingConnectors.Transport;
using TradingConnectors.Venues;
using static TradingConnectors.Hyperliquid.Tests.MutationRig;

namespace TradingConnectors.Hyperliquid.Tests;

[Collection(nameof(MutationRig))]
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
        string[] channels = ["subscriptionResponse", "l2Book", "bbo", "activeAssetCtx", "activeSpotAssetCtx", "trades", "candle", "orderUpdates", "user", "userTwapSliceFills", "userTwapHistory", "clearinghouseState", "spotState", "error"];
        var frames = rig.Proxy.Frames.Where(frame => frame[0] == '{').Append(await ErrorFrameAsync(rig)).ToLookup(frame => JsonElement.Parse(frame).Field("channel").Text());
        Assert.All(channels, channel => Assert.NotEmpty(frames[channel]));
        Assert.Contains(frames["user"], frame => frame.AsSpan().IndexOf("\"funding\""u8) >= 0);

        await MutationRound.RunAsync(round, 2000, mutator =>
        {
            var mutant = mutator.Json(mutator.Pick([.. frames[mutator.Pick(channels)]]));
            return rig.Subject.ReadAsync(() => rig.Venue.Connected.Protocol.Read(mutant));
        });

        await rig.AssertRecoversAsync();
    }

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task A_mutated_answer_to_a_query_or_a_cancel_gives_a_result_or_a_failed_request(int round)
    {
        await using var rig = await StartAsync();
        using var rest = new RestClient(rig.Proxy.Url, limiter: null);
        await rig.Venue.SetLeverageAsync(Eth, 5, MarginMode.Cross, TestContext.Current.CancellationToken);
        var requests = Requests(rig, rest, await rig.Subject.RestAsync(Buy(1, 2900)));

        await MutationRound.RunAsync(round, 250, async mutator =>
        {
            var (type, request) = mutator.Pick(requests);
            var isAccepted = await rig.Proxy.WhileChangingAsync($"\"type\":\"{type}\"", mutator.Json, () => rig.Subject.JudgeAsync<HttpRequestException>(request));
            await (type is "meta" or "spotMeta" or "perpDexs" or "userAbstraction" ? rig.Subject.Venue.ReadRulesAsync() : rig.Subject.DigestAsync());
            return isAccepted;
        });

        await rig.AssertRecoversAsync();
    }

    [Theory]
    [MemberData(nameof(Rounds))]
    public Task A_mutated_reply_to_an_order_fails_it_only_if_it_is_a_refusal(int round) => PlaceAsync(round, 60, sendsOverSocket: false);

    [Theory]
    [MemberData(nameof(Rounds))]
    public Task The_same_holds_for_a_reply_on_the_socket(int round) => PlaceAsync(round, 50, sendsOverSocket: true);

    private static async Task PlaceAsync(int round, int mutants, bool sendsOverSocket)
    {
        await using var rig = await StartAsync(sendsOverSocket);
        OrderRequest[] orders =
        [
            Buy(0.01m, 2900), Buy(0.01m, 3000), Buy(0.01m, 2900) with { Type = OrderType.ImmediateOrCancel }, Buy(0.01m, 3000) with { Type = OrderType.PostOnly },
            Buy(0.01m, 3600) with { Trigger = OrderTrigger.StopLoss(3500) }, Twap(),
        ];

        await MutationRound.RunAsync(round, mutants, async mutator =>
        {
            var order = mutator.Pick(orders);
            var words = sendsOverSocket ? "\"channel\":\"post\"" : order.Twap is null ? "\"type\":\"order\"" : "\"type\":\"twapOrder\"";

            // The exchange does refuse the post-only order, and says so on the stream too.
            bool IsRefusal() => order.Type == OrderType.PostOnly || NamesAnError(mutator.Last!);
            var isAccepted = await rig.Proxy.WhileChangingAsync(words, mutator.Json, () => rig.Subject.PlaceAsync(order, IsRefusal));

            // Whatever was left in doubt is resolved, unless a mutant gave it a false id. A socket rests for 30 seconds after a failure.
            await rig.Subject.UntilAsync(() => !rig.Connector.OpenOrders.Any(each => each is { IsUnconfirmed: true, ExchangeOrderId: null }));
            rig.Pass(TimeSpan.FromSeconds(sendsOverSocket && !isAccepted ? 30 : 0));
            return isAccepted;
        });

        await rig.AssertRecoversAsync();
    }

    private static bool NamesAnError(byte[] reply) => Encoding.UTF8.GetString(reply).Contains("\"error\"", StringComparison.Ordinal);

    private static async Task<byte[]> ErrorFrameAsync(MutationRig rig)
    {
        await Assert.ThrowsAsync<IOException>(() => rig.Venue.Connected.MarketData.WatchBookAsync("NONE-USD", default));
        return rig.Proxy.Frames.Last(frame => frame.AsSpan().IndexOf("\"error\""u8) >= 0);
    }

    private static (string Type, Func<Task> Request)[] Requests(MutationRig rig, RestClient rest, SentOrder order)
    {
        var (venue, session, settings) = (rig.Subject.Venue, rig.Venue.Connected, new VenueSettings(rig.Options));
        var now = settings.TimeProvider.GetUtcNow();
        var clock = new ExchangeClock(rest, settings.TimeProvider, NullLogger.Instance);
        var fills = new FillQueries(rest, session.Markets, new TriggerIds(), clock, settings.User, NullLogger.Instance);
        return
        [
            ("meta", venue.ReadRulesAsync),
            ("spotMeta", venue.ReadRulesAsync),
            ("perpDexs", venue.ReadRulesAsync),
            ("userAbstraction", venue.ReadRulesAsync),
            ("clearinghouseState", venue.ReadAccountAsync),
            ("spotClearinghouseState", venue.ReadAccountAsync),
            ("frontendOpenOrders", venue.ReadOpenOrdersAsync),
            ("twapHistory", venue.ReadOpenOrdersAsync),
            ("userFillsByTime", venue.ReadFillsAsync),
            ("userTwapSliceFillsByTime", venue.ReadFillsAsync),
            ("userTwapSliceFills", () => fills.NewestSlicesAsync(Gaps.Forbidden, default)),
            ("userRateLimit", () => new AccountLimits(rest, new Holdings(session.Markets, settings.TimeProvider), settings.User, settings.TimeProvider, Gaps.Forbidden).ReadAsync(default)),
            ("clearinghouseState", () => session.Account!.Marks.ReadAsync(Eth, default)),
            ("userFunding", venue.ReadFundingAsync),
            ("candleSnapshot", () => session.History.GetCandlesAsync(rig.Minutes, now.AddHours(-1), now, default)),
            ("fundingHistory", () => session.History.GetFundingRatesAsync(session.Markets.Get(Eth), now.AddHours(-1), now, default)),
            ("metaAndAssetCtxs", () => session.Prices.ReadAllAsync(default)),
            ("spotMetaAndAssetCtxs", () => session.Prices.ReadAllAsync(default)),
            ("clearinghouseState", () => session.Account!.Summaries.ReadAsync(default)),
            ("userFees", () => new FeeQueries(rest, session.Markets, settings.User, settings.TimeProvider).ReadAsync(session.Markets.Get(Eth), default)),
            ("l2Book", () => venue.ReadBookAsync(Eth)),
            ("orderStatus", () => venue.ReadOrderAsync(order)),
            ("cancel", async () => await venue.RequestCancelAsync(await rig.Subject.RestAsync(Buy(0.01m, 2900)))),
            ("activeAssetData", () => rig.Venue.SetLeverageAsync(Eth, 5, MarginMode.Cross, default)),
            ("exchangeStatus", () => clock.ReadAsync(default)),
            ("userRole", () => CheckAddressesAsync(rest, settings)),
        ];
    }

    private static async Task CheckAddressesAsync(RestClient rest, VenueSettings settings)
    {
        try
        {
            await new AddressCheck(rest, settings, NullLogger.Instance).RunAsync(default);
        }
        catch (InvalidOperationException fault) when (fault.Message.Contains("AccountAddress", StringComparison.Ordinal))
        {
            // The mutant was read, and says that the options are wrong.
        }
    }
}
