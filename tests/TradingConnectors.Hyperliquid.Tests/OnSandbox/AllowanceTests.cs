using TradingConnectors.Local;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>What the exchange rations, and the share of it that is kept for exits.</summary>
public sealed class AllowanceTests : SandboxRig
{
    private static readonly OrderRequest Close = new() { TradingPair = Eth, Side = Side.Sell, Amount = 0.01m, Price = 3100, ReduceOnly = true };

    [Fact]
    public async Task With_the_allowance_spent_an_exit_gets_the_slot_before_the_dead_man_switch()
    {
        (Setup.RateLimits, Options.CancelAllAfter) = (true, TimeSpan.FromSeconds(15));
        Setup.Accounts[0] = new SandboxAccount { TradedVolume = 1_000_000 };
        await TradeAsync();
        await GoLongAsync(1);
        Server.Hyperliquid.Operate(exchange => exchange.State.Registry.Accounts.First().Requests.Used = 1_100_000);

        var accepted = 0;
        for (var second = 0; second < 35; second++)
        {
            var id = Connector.Place(Close);
            await UntilAsync(() => Story(id).Length > 0);
            accepted += Story(id) == "Created" ? 1 : 0;
            Time.Advance(TimeSpan.FromSeconds(1));
        }

        Assert.InRange(accepted, 2, 3);
    }

    [Fact]
    public async Task The_last_tenth_of_the_allowance_is_kept_for_exits_and_other_orders_get_one_slot_in_ten_seconds()
    {
        (Setup.RateLimits, Setup.Hyperliquid.RequestAllowance) = (true, 20);
        await StartLongAsync(0.01m);

        var quotes = new List<ClientOrderId>();
        for (var quote = 0; quote < 50; quote++)
        {
            quotes.Add(Connector.Place(Buy(0.01m, 2900)));
            await UntilAsync(() => Story(quotes[^1]).Length > 0);
        }

        Assert.Equal("Created", Story(await RestingAsync(Close)));
        Assert.Equal(44, quotes.Count(id => Story(id) == "Created"));
        Assert.Matches("kept for exits.*Try again in 10 s", Connector.GetOrder(quotes[^1])!.EndMessage);
        Time.Advance(TimeSpan.FromSeconds(10));
        await RestingAsync(Buy(0.01m, 2900));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_exit_goes_out_although_the_rest_of_its_batch_finds_no_room(bool isReplyLost)
    {
        (Setup.RateLimits, Setup.Hyperliquid.RequestAllowance) = (true, 20);
        await StartLongAsync(0.01m);
        ClientOrderId quote;
        do
        {
            quote = Connector.Place(Buy(0.01m, 2900));
            await UntilAsync(() => Story(quote).Length > 0);
        }
        while (Story(quote) == "Created");

        Server.Faults.Arm(Fault.ServerErrorAfter, rate: isReplyLost ? 1 : 0);
        var batch = Connector.Place([Buy(0.01m, 2900), Close, Buy(0.01m, 2900)]);
        await UntilAsync(() => Story(batch[1]).Length > 0);
        Server.Faults.Use(FaultProfile.None);
        await UntilAsync(() =>
        {
            Time.Advance(TimeSpan.FromMilliseconds(10));
            return Connector.GetOrder(batch[0])!.IsDone && Connector.GetOrder(batch[2])!.IsDone && Connector.GetOrder(batch[1])!.State >= OrderState.Open;
        });

        Assert.Equal([EndReason.RateLimited, null, EndReason.RateLimited], batch.Select(id => Connector.GetOrder(id)!.EndReason));
        Assert.Equal(OrderState.Open, Connector.GetOrder(batch[1])!.State);
    }

    [Fact]
    public async Task Quotes_leave_room_under_the_limit_on_open_orders_for_a_stop_and_a_close()
    {
        await StartLongAsync(1);
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Buy, 1, 2990);

        var quotes = Connector.Place([.. Enumerable.Repeat(Buy(0.01m, 2000), 1000)]);
        await UntilAsync(() => quotes.All(id => Connector.GetOrder(id)!.State >= OrderState.Open));
        await RestingAsync(Close with { Trigger = OrderTrigger.StopLoss(2800), Price = 2700 });

        Assert.Equal(OrderState.Filled, (await EndAsync(Connector.Place(Close with { Type = OrderType.ImmediateOrCancel, Price = 2990 }))).State);
        Assert.Equal(EndReason.OpenOrderLimit, Connector.GetOrder(quotes[^1])!.EndReason);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_budget_counts_the_margin_that_can_be_traded_but_not_withdrawn(bool isUnified)
    {
        (Setup.Accounts[0], Setup.Hyperliquid.UnifiedAccounts) = (new SandboxAccount { Balance = 200 }, isUnified);
        await TradeAsync();
        await Venue.SetLeverageAsync(Eth, 25, MarginMode.Cross, Token);
        await GoLongAsync(0.7m);

        var budgets = await Connector.Risk.GetBudgetAsync([Buy(0.5m, 2990), Buy(0.5m, 2990)]);

        Assert.Equal([true, false], budgets.Select(budget => budget.IsAffordable));
        Assert.Equal("Created", Story(await RestingAsync(budgets[0].Request)));
    }

    private async Task StartLongAsync(decimal amount)
    {
        await OpenSandboxAsync();
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Sell, amount, 3000);
        await Elsewhere.TakeAsync(OtherProgram.Eth, Side.Buy, amount, 3000);
        await TradeAsync();
    }
}
