using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.AccountPlus;
using TradingConnectors.Dydx.Protos.Transactions;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>Trading that leaves some of every kind of state, and the checks that all of it still works after a restart.</summary>
internal static class BusyDay
{
    /// <summary>How long the trading takes. It crosses an hour, for funding.</summary>
    public const double Seconds = 1_867;

    private static readonly DydxKey Delegate = DydxKey.FromPrivateKey($"{7:x64}", "the key");

    /// <summary>Returns a dYdX transaction that a block holds.</summary>
    public static async Task<TxResponse> TradeAsync(DydxRig rig)
    {
        await rig.TradeAsync(2, 3000);
        await rig.TradeAsync(-3, 3000);
        await rig.Inner.TradeAsync(2, 3000);
        await rig.Inner.TradeAsync(100, 0.2m, Purr);
        await rig.Inner.TradeAsync(1, 400, Tsla);
        await rig.PassAsync(Seconds - 7);
        await LeaveOrdersAsync(rig.Inner);
        var sent = await LeaveOrdersAsync(rig);
        await rig.PassAsync(5);
        return sent;
    }

    public static async Task AssertHyperliquidCarriesOnAsync(Rig rig)
    {
        AssertRefused("Invalid nonce: duplicate nonce", await rig.Alice.NoopAsync(rig.Now - 5_000));
        rig.Pass(1);
        AssertOk(await rig.Stranger().NoopAsync());
        Assert.Equal("open", await rig.Alice.StatusAsync(Cloid));

        // The stop-limit has the lowest id at this price, but joined the book last.
        await rig.Trader(2).PlaceAsync(Sell(1, 140, "Ioc", Sol));
        Assert.Equal(["SOL"], (await rig.Bob.FillsAsync()).Each("coin").Take(1));

        await rig.Bob.PlaceAsync(Sell(1, 2900, "Ioc"));
        await rig.Bob.PlaceAsync(Buy(1, 2790));
        rig.Server.SetPrice("ETH-USD", 2800);
        Assert.Equal(["siblingFilledCanceled", "filled"], (await rig.Alice.InfoAsync("historicalOrders")).Each("status").Take(2));

        rig.Pass(30);
        Assert.Equal(["0.001", "0.001"], (await rig.Alice.InfoAsync("userTwapSliceFills")).Each("fill.sz"));
        Assert.NotEmpty(await rig.Alice.OpenOrdersAsync());
        rig.Pass(60);
        Assert.Empty(await rig.Alice.OpenOrdersAsync());
        Assert.Single((await rig.Alice.InfoAsync("userFunding"))!.AsArray(), row => row.Text("delta.coin") == "ETH");
    }

    public static async Task AssertDydxCarriesOnAsync(DydxRig rig)
    {
        var (alice, bob) = (rig.Alice, rig.Bob);
        alice.Sequence = (await alice.AccountAsync()).Sequence;
        var permitted = alice.SignerWith(Delegate, authenticator: 0);
        var order = alice.Buy(1, 2000).LongTerm().Changed(copy => copy.OrderId.ClientId = 1000);
        Assert.Equal(4UL, alice.Sequence);
        (await alice.BroadcastAsync(permitted.Sign(permitted.Body(order.Place()), alice.Sequence).Bytes)).AssertAdmitted();
        Assert.Equal("""{"bids":[{"price":"2950","size":"0.6"}],"asks":[]}""", (await rig.GetAsync("orderbooks/perpetualMarket/ETH-USD")).ToText());

        await bob.PlaceAsync(bob.Sell(0.6m, 2950).Changed(copy => copy.OrderId.ClientId = 1000));
        await rig.SetPriceAsync(3100);
        await rig.PassAsync(50);
        await bob.PlaceAsync(bob.Sell(1, 2500).Changed(copy => (copy.OrderId.ClientId, copy.GoodTilBlock) = (1001, rig.Height + 20)));
        await rig.PassAsync(10);

        Assert.Equal(
            [("LIMIT", "0.6", "2950"), ("LIMIT", "0.5", "3200"), ("TWAP_SUBORDER", "0.5", "2500")],
            (await alice.FillsAsync("&limit=3"))!.AsArray().Reverse().Select(fill => (fill.Text("type"), fill.Text("size"), fill.Text("price"))));
        Assert.Equal("0.037", (await alice.GetAsync("fundingPayments")).Text("fundingPayments.0.payment"));
    }

    private static async Task LeaveOrdersAsync(Rig rig)
    {
        var (alice, bob) = (rig.Alice, rig.Bob);
        await alice.PlaceAsync(Buy(1, 140, asset: Sol).Trigger("tp", 145, isMarket: false));
        await bob.PlaceAsync(Buy(1, 140, asset: Sol));
        rig.Server.SetPrice("SOL-USD", 145);
        await alice.PlaceAllAsync([Buy(1, 2900).Named(), Sell(1, 2700).ReduceOnly().Trigger("sl", 2850), Sell(1, 3400).ReduceOnly().Trigger("tp", 3500)], "normalTpsl");
        await alice.PlaceAsync(Sell(100, 0.3m, asset: Purr));
        await bob.PlaceAsync(Sell(1, 60_000, asset: Btc));
        await alice.ActAsync(new { type = "twapOrder", twap = new { a = Btc, b = true, s = "0.01", r = false, m = 5, t = false } });
        AssertOk(await alice.SetLeverageAsync(3, isCross: false, Sol));
        AssertOk(await alice.ApproveAgentAsync(rig.Stranger().Address, "bot"));
        AssertOk(await alice.ApproveBuilderAsync(bob.Address, "0.01%"));
        AssertOk(await alice.ActAsync(new { type = "scheduleCancel", time = rig.Now + 80_000 }));
    }

    private static async Task<TxResponse> LeaveOrdersAsync(DydxRig rig)
    {
        var (alice, bob) = (rig.Alice, rig.Bob);
        await alice.PlaceAsync(alice.Buy(1, 2950).LongTerm());
        await alice.PlaceAsync(alice.Buy(0.5m, 3200).StopLoss(3100));
        await alice.PlaceAsync(alice.Buy(5, 2500).Twap());
        await bob.PlaceAsync(bob.Sell(0.4m, 2950));
        return await alice.SendAsync(new MsgAddAuthenticator { Sender = alice.Address, AuthenticatorType = "SignatureVerification", Data = Delegate.PublicKey });
    }
}
