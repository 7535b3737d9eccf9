using System.Globalization;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>The account as the exchange has it: it books fills and funding, checks orders against the funds, and closes positions by force.</summary>
internal sealed class ExchangeAccount(SimulatedVenueOptions options, Ledger ledger, MarketList markets, Timeline timeline, AccountReports reports)
{
    private long _lastTrade;

    public Ledger Ledger => ledger;

    public AccountReports Reports => reports;

    public bool IsBelowMaintenance => ledger.Positions.Count > 0 && !options.AppliesFillRulesOnly && ledger.Equity < ledger.Exposure * options.MaintenanceMarginRate;

    public void BookFill(SimulatedOrder order, decimal price, decimal amount, Liquidity liquidity)
    {
        var (market, fees) = (order.Market, options.FeesOf(order.Market.Rule));
        if (liquidity == Liquidity.Taker && !market.LacksBook)
        {
            market.Statistics.NoteTakerFill(market.BookAge);
        }

        var fee = Charges.Of(price, amount, liquidity == Liquidity.Maker ? fees.Maker : fees.Taker);
        Book(market, NewFill(market, order.Terms.Side, price, amount, fee) with { Liquidity = liquidity, WireId = order.WireId, ExchangeOrderId = order.ExchangeOrderId });
    }

    public void ChargeFunding(SimulatedMarket market, decimal rate, decimal? price)
    {
        if (!ledger.Positions.TryGetValue(market, out var position))
        {
            return;
        }

        var payment = new FundingReport
        {
            TradingPair = market.TradingPair,
            Amount = 0 - Charges.Of(price ?? ledger.MarkOf(market), position.Amount, rate),
            Asset = ledger.CollateralAsset,
            Rate = rate,
            PositionAmount = position.Amount,
            Timestamp = timeline.Now,
        };
        ledger.Apply(payment);
        reports.Send(payment);
    }

    /// <summary>Closes every position at its mark. As on a real exchange, the account loses no more than its equity: beyond that the price is moved.</summary>
    public void ClosePositions()
    {
        var equityShare = ledger.Equity / ledger.Exposure;
        foreach (var (market, position) in ledger.Positions.ToList())
        {
            var (amount, isLong) = (Math.Abs(position.Amount), position.Amount > 0);
            var price = ledger.MarkOf(market) * (1 + (Math.Min(0, equityShare) * (isLong ? -1 : 1)));
            price = Decimals.Trim(Math.Round(price, 12, isLong ? MidpointRounding.ToPositiveInfinity : MidpointRounding.ToNegativeInfinity));
            var fee = -Charges.Of(price, amount, -Math.Clamp(equityShare, 0, options.LiquidationFeeRate));
            market.Statistics.Liquidations++;
            Book(market, NewFill(market, isLong ? Side.Sell : Side.Buy, price, amount, fee) with { Origin = FillOrigin.Liquidation });
            market.Matcher.Flatten();
        }
    }

    /// <summary>Why the account cannot afford an order beside those that rest; null if it can.</summary>
    public string? FindShortfall(SimulatedMarket market, MatchOrder order)
    {
        if (options.AppliesFillRulesOnly || order.ReduceOnly)
        {
            return null;
        }

        var (asset, needed) = market.Rule.IsSpot ? SpotNeed(market, order) : (ledger.CollateralAsset, MarginNeed(market, order));
        if (needed <= 0)
        {
            return null;
        }

        var free = FreeOf(asset);
        return needed <= free ? null : $"The order needs {Rounded(needed)} {asset}, and the simulated account has {Rounded(Math.Max(0, free))} free. Its funds are set in SimulatedVenueOptions.";
    }

    private static string Rounded(decimal amount) => Decimals.Text(Math.Round(amount, 8));

    private FillReport NewFill(SimulatedMarket market, Side side, decimal price, decimal amount, decimal fee) => new()
    {
        TradeId = (++_lastTrade).ToString(CultureInfo.InvariantCulture),
        TradingPair = market.TradingPair,
        Side = side,
        Price = Decimals.Trim(price),
        Amount = Decimals.Trim(amount),
        Fee = fee,
        FeeCurrency = ledger.PaymentAssetOf(market.Rule),
        Liquidity = Liquidity.Taker,
        Timestamp = timeline.Now,
    };

    private void Book(SimulatedMarket market, FillReport fill)
    {
        market.Statistics.OwnVolume += fill.Amount;
        ledger.Apply(market, fill);
        reports.Send(market, fill);
    }

    private (string Asset, decimal Amount) SpotNeed(SimulatedMarket market, MatchOrder order) => order.Side == Side.Sell
        ? (market.Rule.SpotAsset!, order.Remaining)
        : (ledger.PaymentAssetOf(market.Rule), order.Remaining * order.Price * (1 + options.HighestFeeRateOf(market.Rule)));

    /// <summary>An order that cannot make the position larger needs nothing, so the way out stays open.</summary>
    private decimal MarginNeed(SimulatedMarket market, MatchOrder order)
    {
        var growth = LargestExposure(market, order) - LargestExposure(market, added: null);
        return growth * (options.InitialMarginRate + options.HighestFeeRateOf(market.Rule));
    }

    /// <summary>The value of the position if all buys, or all sells, were to fill.</summary>
    private decimal LargestExposure(SimulatedMarket market, MatchOrder? added)
    {
        var held = ledger.Positions.TryGetValue(market, out var position) ? position.Amount * ledger.MarkOf(market) : 0;
        var (longest, shortest) = (held, held);
        foreach (var order in added is null ? market.Matcher.Resting : market.Matcher.Resting.Append(added))
        {
            var mark = market.Mark ?? order.Price;
            if (order is { ReduceOnly: false, Side: Side.Buy })
            {
                longest += order.Remaining * Math.Min(mark, order.Price);
            }
            else if (!order.ReduceOnly)
            {
                shortest -= order.Remaining * mark;
            }
        }

        return Math.Max(Math.Abs(longest), Math.Abs(shortest));
    }

    private decimal FreeOf(string asset)
    {
        var isCollateral = ledger.IsCollateral(asset);
        var free = isCollateral ? ledger.Equity : ledger.CashOf(asset);
        foreach (var market in markets.All)
        {
            if (market.Matcher is { Resting.Count: 0, Position: 0 })
            {
                continue;
            }

            if (market.Rule.IsSpot)
            {
                free -= market.Matcher.Resting.Select(order => SpotNeed(market, order)).Where(need => string.Equals(need.Asset, asset, StringComparison.OrdinalIgnoreCase)).Sum(need => need.Amount);
            }
            else if (isCollateral)
            {
                free -= LargestExposure(market, added: null) * options.InitialMarginRate;
            }
        }

        return free;
    }
}
