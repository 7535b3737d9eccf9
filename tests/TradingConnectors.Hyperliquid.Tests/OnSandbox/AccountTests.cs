using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Sandbox;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class AccountTests : SandboxRig
{
    [Theory]
    [InlineData("account")]
    [InlineData("sub-account")]
    [InlineData("vault")]
    public async Task An_API_wallet_trades_and_sees_the_account_that_is_chosen(string kind)
    {
        var account = await OpenWithApiWalletAsync();
        Options.AccountAddress = account.Address;
        Options.VaultAddress = kind switch { "vault" => account.Vaults[0], "sub-account" => account.SubAccounts[0], _ => null };
        await TradeAsync();

        await GoLongAsync(1);

        var fills = Elsewhere.Ask(new InfoRequest("userFills") { User = Options.VaultAddress });
        Assert.Equal((1, 1), (fills.GetArrayLength(), Connector.GetPosition(Eth).Amount));
    }

    [Fact]
    public async Task An_API_wallets_address_in_place_of_the_accounts_is_caught_at_start()
    {
        var account = await OpenWithApiWalletAsync();
        Options.AccountAddress = account.ApiWallets[0].Address;

        Assert.Contains($"Set AccountAddress to {account.Address}", await FailToStartAsync(), StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Each_funding_payment_is_raised_once_streamed_or_not(bool isStreamCut)
    {
        await TradeAsync();
        await GoLongAsync(10);
        if (isStreamCut)
        {
            Network.MuteStream();
        }

        Time.Advance(TimeSpan.FromHours(2));
        Network.Reconnect();
        await RunUntilAsync(() => Connector.IsReady && Events<FundingPaid>().Count >= 2);

        Assert.Equal(Elsewhere.Ask(new InfoRequest("userFunding") { StartTime = 0 }).Rows().Select(row => OtherProgram.Number(row.Field("delta").Field("usdc"))), Events<FundingPaid>().Select(paid => paid.Amount));
    }

    [Fact]
    public async Task A_liquidation_is_reported_as_one_and_closes_the_position()
    {
        await TradeAsync();
        await Venue.SetLeverageAsync(Eth, 20, MarginMode.Isolated, Token);
        await GoLongAsync(1);

        Server.SetPrice(Eth, 2800);
        await UntilAsync(() => Connector.Positions.Count == 0);

        var fill = Assert.Single(Events<ExternalFill>());
        Assert.Equal((FillOrigin.Liquidation, Side.Sell, 1), (fill.Origin, fill.Side, fill.Amount));
    }

    [Fact]
    public async Task Isolated_margin_moves_in_and_out_and_a_refusal_keeps_the_exchanges_words()
    {
        await TradeAsync();
        await Venue.SetLeverageAsync(Eth, 10, MarginMode.Isolated, Token);
        await GoLongAsync(1);
        var before = Margin();

        await Venue.ChangeIsolatedMarginAsync(Eth, 100.5m, Token);
        await Venue.ChangeIsolatedMarginAsync(Eth, -40, Token);
        var refusal = await Assert.ThrowsAsync<HyperliquidActionException>(() => Venue.SetLeverageAsync(Eth, 10, MarginMode.Cross, Token));

        Assert.Equal(before + 60.5m, Margin());
        Assert.False(refusal.MayHaveRun);
        Assert.Contains("Cannot switch leverage type", refusal.Message);

        decimal Margin() => OtherProgram.Number(Elsewhere.Position("ETH").Field("marginUsed"));
    }

    [Fact]
    public async Task Replacing_a_stop_until_the_allowance_is_gone_sends_leverage_once_and_can_still_cancel()
    {
        Setup.RateLimits = true;
        Setup.Hyperliquid.RequestAllowance = 8;
        Options.RequestWeightPerMinute = 1200;
        await TradeAsync();
        var quote = await RestingAsync(Buy(1, 2900));
        var stops = new List<InFlightOrder>();

        for (var round = 0; round < 6; round++)
        {
            await Venue.SetLeverageAsync(Eth, 5, MarginMode.Cross, Token);
            var id = Connector.Place(Buy(1, 3200) with { Trigger = OrderTrigger.StopLoss(3100) });
            await UntilAsync(() => Story(id).Length > 0);
            Connector.Cancel(id);
            stops.Add(await EndAsync(id));
        }

        Connector.Cancel(quote);

        // The quote, one change of leverage, and three stops with their cancels make eight.
        Assert.Equal([.. Enumerable.Repeat(EndReason.CancelRequested, 3), .. Enumerable.Repeat(EndReason.RateLimited, 3)], stops.Select(stop => stop.EndReason!.Value));
        Assert.Contains("It was not sent", stops[^1].EndMessage);
        Assert.Equal(EndReason.CancelRequested, (await EndAsync(quote)).EndReason);
    }

    [Fact]
    public async Task A_burst_of_orders_stays_within_the_exchanges_limit_for_an_IP_address()
    {
        Setup.RateLimits = true;
        Options.RequestWeightPerMinute = 1200;
        await TradeAsync();
        var quote = await RestingAsync(Buy(1, 2900));

        // The exchange refuses the nonce of a request that a hundred later ones have overtaken, so each wave is smaller than that.
        var ids = new List<ClientOrderId>();
        while (ids.Count < 1300)
        {
            ids.AddRange(Enumerable.Range(0, 65).Select(_ => Connector.Place(Buy(1, 2900) with { Type = OrderType.ImmediateOrCancel })));
            await UntilAsync(() => Connector.OpenOrders.Count == 1);
        }

        Connector.Cancel(quote);

        Assert.Equal(EndReason.CancelRequested, (await EndAsync(quote)).EndReason);
        Assert.Contains(ids, id => Connector.GetOrder(id)!.EndReason == EndReason.RateLimited);
        Assert.Empty(Events<OrderUnconfirmed>());
    }

    [Fact]
    public async Task The_dead_man_switch_cancels_nothing_after_a_clean_stop()
    {
        Setup.Accounts[0] = new SandboxAccount { TradedVolume = 1_000_000 };
        Options.CancelAllAfter = TimeSpan.FromMinutes(10);
        await TradeAsync();
        await RestingAsync(Buy(1, 2900));

        await Connector.StopAsync(Token);
        Time.Advance(TimeSpan.FromMinutes(11));

        Assert.Equal(1, Elsewhere.Ask("openOrders").GetArrayLength());
    }

    [Fact]
    public async Task The_dead_man_switch_fires_when_the_venue_stands_still()
    {
        Setup.Accounts[0] = new SandboxAccount { TradedVolume = 1_000_000 };
        Options.CancelAllAfter = TimeSpan.FromMinutes(10);
        await OpenSandboxAsync();

        // This venue's clock never moves, as if its process were frozen.
        Options.TimeProvider = new FakeTimeProvider(Time.GetUtcNow());
        await using var frozen = new Connector(new HyperliquidVenue(Options));
        await frozen.StartAsync(Token);
        var id = frozen.Place(Buy(1, 2900));
        await UntilAsync(() => frozen.GetOrder(id)!.State == OrderState.Open);
        Time.Advance(TimeSpan.FromMinutes(11));

        Assert.Contains("scheduledCancel", (await frozen.WaitForEndAsync(id, Token)).EndMessage);
    }

    [Fact]
    public async Task An_account_without_the_volume_for_a_dead_man_switch_does_not_start()
    {
        Options.CancelAllAfter = TimeSpan.FromMinutes(10);
        await OpenSandboxAsync();

        Assert.Contains("traded too little", await FailToStartAsync());
    }

    private async Task<HyperliquidAccount> OpenWithApiWalletAsync()
    {
        Setup.Accounts[0] = new SandboxAccount { ApiWallets = 1, SubAccounts = 1, Vaults = 1 };
        await OpenSandboxAsync();
        Options.PrivateKey = Server.Hyperliquid.Accounts[0].ApiWallets[0].PrivateKey;
        return Server.Hyperliquid.Accounts[0];
    }
}
