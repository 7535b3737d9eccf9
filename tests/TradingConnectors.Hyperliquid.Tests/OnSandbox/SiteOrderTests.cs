using TradingConnectors.Sandbox;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>Orders that the account's owner places on the exchange's site.</summary>
public sealed class SiteOrderTests : SandboxRig
{
    private HyperliquidSandbox Site => Server.Hyperliquid;

    private string Owner => Site.Accounts[0].Address;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_kill_switch_ends_a_stop_on_the_whole_position_a_trailing_stop_and_a_waiting_twap(bool areBeforeStart)
    {
        await OpenLongAsync();
        if (!areBeforeStart)
        {
            await TradeAsync();
        }

        Site.PlacePositionStop(Owner, Eth, 2900);
        Site.PlaceTrailingStop(Owner, Eth, 0.02m, activationPrice: 3100);
        Site.PlaceTwap(Owner, Eth, 1, TimeSpan.FromMinutes(5), triggerPrice: 3200, stopPrice: null);
        if (areBeforeStart)
        {
            await TradeAsync();
        }

        await UntilAsync(() => Connector.OpenOrders.Count == 3);
        var halt = Connector.Risk.HaltAsync();
        await UntilAsync(() => halt.IsCompleted && Connector.OpenOrders.Count == 0);

        Assert.Equal((3, 0), ((await halt).Count, Elsewhere.Ask("openOrders").GetArrayLength()));
        Assert.Equal("terminated", Elsewhere.Ask("twapHistory")[0].GetProperty("status").GetProperty("status").GetString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stop_from_the_site_is_an_untriggered_stop_for_the_position_and_owns_its_fills(bool isTrailing)
    {
        await OpenLongAsync();
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Buy, 5, 2890);
        await TradeAsync();
        _ = isTrailing ? Site.PlaceTrailingStop(Owner, Eth, 0.02m, activationPrice: 3100) : Site.PlacePositionStop(Owner, Eth, 2938);
        await UntilAsync(() => Connector.OpenOrders.Count == 1);
        var stop = Connector.OpenOrders[0];

        Site.SetPrice(Eth, 3100);
        Site.SetPrice(Eth, 2900);

        Assert.Equal((true, true, 2, TriggerKind.StopLoss), (stop.IsUntriggered, stop.ReduceOnly, stop.Amount, stop.Trigger?.Kind));
        Assert.Equal(isTrailing ? 3038 : 2938, stop.Trigger!.Price, 0);
        Assert.Equal((OrderState.Filled, 0), ((await EndAsync(stop.ClientOrderId)).State, Events<ExternalFill>().Count));
    }

    [Fact]
    public async Task A_twap_that_reaches_its_stop_price_ends_with_what_it_traded()
    {
        await TradeAsync();
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Sell, 5, 3000);
        Site.PlaceTwap(Owner, Eth, 1, TimeSpan.FromMinutes(5), triggerPrice: null, stopPrice: 3050);
        await UntilAsync(() => Connector.OpenOrders.Count == 1);
        var id = Connector.OpenOrders[0].ClientOrderId;
        Time.Advance(TimeSpan.FromSeconds(31));

        Site.SetPrice(Eth, 3050);

        var twap = await RunToEndAsync(id);
        Assert.Equal((OrderState.Cancelled, 0.2m), (twap.State, twap.ExecutedAmount));
    }

    private async Task OpenLongAsync()
    {
        await OpenSandboxAsync();
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Sell, 2, 3000);
        await Elsewhere.TakeAsync(OtherProgram.Eth, Side.Buy, 2, 3000);
    }
}
