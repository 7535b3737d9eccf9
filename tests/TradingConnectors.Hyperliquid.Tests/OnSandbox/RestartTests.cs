using System.Text.RegularExpressions;
using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class RestartTests : SandboxRig
{
    private static readonly OrderRequest Twap =
        Buy(1.1m, 0) with { Type = OrderType.Market, Price = null, MaxSlippage = 0.03m, Twap = new TwapSchedule { Duration = TimeSpan.FromMinutes(5) } };

    private readonly MemoryJournal _journal = new();

    [Theory]
    [InlineData(true, @"^Created(, Filled [\d.]+)+, Completed 1.1$", 2)]
    [InlineData(false, "^Failed NeverArrived$", 1)]
    public async Task A_twap_in_doubt_is_resolved_and_not_taken_for_its_earlier_twin(bool arrives, string story, int twaps)
    {
        await TradeAsync();
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Sell, 5, 3000);
        var twin = await RestingAsync(Twap);
        var id = default(ClientOrderId);
        await CrashWhileSendingAsync(arrives, () => id = Connector.Place(Twap));

        Time.Advance(TimeSpan.FromMinutes(2));
        await RestartAsync();
        Time.Advance(TimeSpan.FromMinutes(4));
        await RunUntilAsync(() => Story(twin).EndsWith("Completed", StringComparison.Ordinal) && Regex.IsMatch(Tell(id), story));

        Assert.Equal((1.1m * twaps, 1.1m * twaps, 0), (Elsewhere.Size("ETH"), Connector.GetPosition(Eth).Amount, Events<ExternalFill>().Count));
        OrderStories.AssertWhole(Events<ConnectorEvent>());
    }

    [Theory]
    [InlineData(true, "Created, Modified 2 at 2950, Cancelled 0 CancelRequested")]
    [InlineData(false, "Created, Cancelled 0 CancelRequested")]
    public async Task A_modification_in_doubt_is_resolved_and_leaves_one_order(bool arrives, string story)
    {
        await TradeAsync();
        var id = await RestingAsync(Buy(1, 2900));
        await CrashWhileSendingAsync(arrives, () => Connector.Modify(id, 2, 2950));

        await RestartAsync();

        Assert.Equal((arrives ? 2950 : 2900, 1), (Assert.Single(Connector.OpenOrders).Price, Elsewhere.Ask("openOrders").GetArrayLength()));
        Connector.Cancel(id);
        await RunUntilAsync(() => Tell(id) == story);
    }

    [Fact]
    public async Task An_entry_and_its_exit_that_traded_during_the_downtime_each_get_their_story()
    {
        await TradeAsync();
        var exit = new OrderRequest { TradingPair = Eth, Side = Side.Sell, Type = OrderType.Market, Amount = 1, ReduceOnly = true };
        var ids = Connector.PlaceWithExits(Buy(1, 3000), [exit with { Trigger = OrderTrigger.StopLoss(2900) }, exit with { Trigger = OrderTrigger.TakeProfit(3100) }]);
        await UntilAsync(() => ids.All(id => Tell(id) == "Created"));
        await CrashAsync(_journal);

        await Counterparty.TakeAsync(OtherProgram.Eth, Side.Sell, 1, 3000);
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Buy, 1, 2890);
        Server.SetPrice(Eth, 2890);
        await RestartAsync();
        await RunUntilAsync(() => Story(ids[2]).EndsWith("Cancelled", StringComparison.Ordinal));

        Assert.Equal(["Created Filled Completed", "Created Triggered Filled Completed"], ids.Take(2).Select(Story));
        Assert.Equal((0, 0), (Connector.GetPosition(Eth).Amount, Events<ExternalFill>().Count));
    }

    protected override ConnectorOptions Patience()
    {
        var options = base.Patience();
        options.Journal = _journal;
        return options;
    }

    private async Task CrashWhileSendingAsync(bool arrives, Action send)
    {
        // The stream can show an earlier order before its request is answered, and that answer must not pass for this one's.
        await UntilAsync(() => Network.SendsAnswered == Network.SendsBegun);
        var (begun, answered, never) = (Network.SendsBegun, Network.SendsAnswered, new TaskCompletionSource().Task);
        Network.MuteStream();
        (Network.Delay, Network.ReplyDelay) = (arrives ? Task.CompletedTask : never, never);
        send();
        await UntilAsync(() => arrives ? Network.SendsAnswered > answered : Network.SendsBegun > begun);
        await CrashAsync(_journal);
    }

    private async Task RestartAsync()
    {
        var starting = StartAsync();
        await RunUntilAsync(() => Connector.IsReady || starting.IsFaulted);
        await starting;
    }
}
