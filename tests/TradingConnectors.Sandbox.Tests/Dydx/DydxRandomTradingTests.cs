using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Testing;

namespace TradingConnectors.Sandbox.Tests;

[Slow]
public class DydxRandomTradingTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public async Task Fills_and_funding_add_up_to_each_position_and_to_the_chains_balance_across_restarts(int seed, bool isSimulated)
    {
        using var folder = new StateFolder();
        var random = new Random(seed);
        decimal[] balances = [1_000_000, 20_000, 500];
        void Configure(SandboxOptions options) => (options.SimulatedMarket, options.Accounts) = (isSimulated, [.. balances.Select(balance => new SandboxAccount { Balance = balance })]);
        for (var run = 0; run < 3; run++)
        {
            await using var trading = await folder.StartAsync(run * 7_200, Configure);
            await TradeAsync(trading, random);
        }

        await using var rig = await folder.StartAsync(30_000, options =>
        {
            Configure(options);
            options.SimulatedMarket = false;
        });
        await rig.PassAsync(60);

        foreach (var (index, balance) in balances.Index())
        {
            await AssertAddsUpAsync(rig.Trader(index), balance);
        }
    }

    private static async Task TradeAsync(DydxRig rig, Random random)
    {
        DydxTrader[] traders = [rig.Alice, rig.Bob, rig.Trader(2)];
        var placed = new List<(DydxTrader Trader, Order Order)>();
        foreach (var trader in traders)
        {
            trader.Sequence = (await trader.AccountAsync()).Sequence;
        }

        for (var step = 0; step < 250; step++)
        {
            var trader = traders[random.Next(traders.Length)];
            placed.Add((trader, RandomOrder(trader, random)));
            await trader.SendAsync(placed[^1].Order.Place());
            var (owner, earlier) = placed[^random.Next(1, Math.Min(placed.Count, 10) + 1)];
            await (random.Next(12) switch
            {
                0 => rig.SetPriceAsync(random.Next(2800, 3200)),
                1 or 2 => rig.PassAsync(random.Next(1, 25)),
                3 or 4 or 5 => owner.SendAsync(earlier.Cancel()),
                _ => Task.CompletedTask,
            });
        }
    }

    // Client ids repeat on purpose.
    private static Order RandomOrder(DydxTrader trader, Random random)
    {
        var (size, price) = (random.Next(1, 50) / 10m, random.Next(2900, 3100));
        var order = (random.Next(2) == 0 ? trader.Buy(size, price) : trader.Sell(size, price)).Changed(copy => copy.OrderId.ClientId = (uint)random.Next(40));
        return random.Next(8) switch
        {
            0 => order.LongTerm(),
            1 => order.Twap(),
            2 => order.StopLoss(random.Next(2900, 3100)),
            3 => order.Immediate().Changed(copy => copy.ReduceOnly = true).StopLoss(random.Next(2900, 3100)),
            4 => order.Immediate(),
            5 => order.Changed(copy => copy.TimeInForce = TimeInForce.PostOnly),
            _ => order,
        };
    }

    private static async Task AssertAddsUpAsync(DydxTrader trader, decimal balance)
    {
        var fills = (await trader.FillsAsync()).AsArray();
        var payments = (await trader.GetAsync("fundingPayments"))["fundingPayments"]!.AsArray();
        var subaccount = await trader.SubaccountAsync();
        static decimal Bought(JsonNode? fill) => fill.Text("side") == "BUY" ? fill.Number("size") : -fill.Number("size");
        var usdc = subaccount.At("assetPositions.USDC") is { } asset ? asset.Number("size") * (asset.Text("side") == "LONG" ? 1 : -1) : 0;
        var expected = balance - fills.Sum(fill => (Bought(fill) * fill.Number("price")) + fill.Number("fee")) + payments.Sum(payment => payment.Number("payment"));

        Assert.InRange(fills.Count, 10, 999);
        Assert.Equal(fills.Count, fills.DistinctBy(fill => fill.Text("id")).Count());
        Assert.Equal(fills.Sum(Bought), subaccount.At("openPerpetualPositions.ETH-USD")?.Number("size") ?? 0);

        // Each settlement of funding is rounded to a millionth.
        Assert.InRange(usdc - expected, -0.00001m, 0.00001m);
    }
}
