namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Whose position a fill closed by force, at which mark price, and whether the book had no room for it.</summary>
internal sealed record Liquidation(string User, decimal Mark, bool IsBackstop);

/// <summary>One side of a trade. The fee includes the builder's.</summary>
internal sealed record Fill(Order Order, Trade Trade, bool IsTaker, decimal StartPosition, decimal ClosedPnl, decimal Fee, decimal BuilderFee, Token FeeToken)
{
    public Liquidation? Liquidation { get; init; }
}

/// <summary>Moves the money and the positions of a trade, and records it.</summary>
internal sealed class Clearing(ExchangeState state)
{
    private const decimal BuilderDexFeeScale = 2;
    private const decimal StablePairFeeScale = 0.2m;

    public void Trade(Order taker, Order maker, decimal size)
    {
        var (buy, sell) = taker.IsBuy ? (taker, maker) : (maker, taker);
        var hash = taker.TwapId is null ? HyperliquidAccount.Digits($"order {taker.Id}", 32) : ExchangeState.NoHash;
        var trade = new Trade(taker.Market, taker.IsBuy, maker.Limit, size, state.Now, hash, TradeId(buy.Id, sell.Id), buy.Owner.Address, sell.Owner.Address);
        trade.Market.Tape.Add(trade);
        state.Events.Add(new Traded(trade));
        Settle(taker, trade, taker.Liquidation);
        Settle(maker, trade, taker.Liquidation);
    }

    // Fifty bits that look random, as on the exchange, so that no client comes to rely on their order.
    private static ulong TradeId(ulong buyId, ulong sellId) => unchecked(((buyId * 0x9E3779B97F4A7C15) ^ sellId) * 0xBF58476D1CE4E5B9) >> 14;

    private static decimal Truncate(decimal amount, int decimals) => decimal.Round(amount, decimals, MidpointRounding.ToZero);

    private static Fill SettlePerpetual(Order order, Trade trade, bool isTaker, decimal feeRate)
    {
        var (market, value) = (order.Market, trade.Size * trade.Price);
        var position = order.Owner.Position(market);
        var start = position.Size;
        var builderFee = Truncate(value * order.BuilderFeeRate, MarginAccount.Decimals);
        var fee = Truncate(value * feeRate, MarginAccount.Decimals) + builderFee;
        var profit = order.Owner.Margin(market.Dex).Apply(position, order.Signed(trade.Size), trade.Price, fee);
        return new(order, trade, isTaker, start, profit, fee, builderFee, market.Quote);
    }

    // Each side pays its fee in the token that it receives, and a builder is paid only in the quote token.
    private static Fill SettleSpot(Order order, Trade trade, bool isTaker, decimal feeRate)
    {
        var (market, value) = (order.Market, trade.Size * trade.Price);
        var (holding, cash) = (order.Owner.Spot(market.Base), order.Owner.Spot(market.Quote));
        var start = holding.Total;
        if (order.IsBuy)
        {
            var baseFee = Truncate(trade.Size * feeRate, market.Base.WeiDecimals);
            holding.Total += trade.Size - baseFee;
            holding.Cost += value;
            cash.Total -= value;
            return new(order, trade, isTaker, start, 0, baseFee, 0, market.Base);
        }

        var builderFee = Truncate(value * order.BuilderFeeRate, market.Quote.WeiDecimals);
        var fee = Truncate(value * feeRate, market.Quote.WeiDecimals) + builderFee;
        var cost = Truncate(holding.Cost * (trade.Size / start), market.Quote.WeiDecimals);
        holding.Total -= trade.Size;
        holding.Cost -= cost;
        cash.Total += value - fee;
        return new(order, trade, isTaker, start, value - cost, fee, builderFee, market.Quote);
    }

    private void Settle(Order order, Trade trade, Liquidation? liquidation)
    {
        var (owner, market) = (order.Owner, order.Market);
        order.Executed += trade.Size;
        order.ExecutedValue += trade.Size * trade.Price;
        if (owner.IsHouse && market.IsSpot)
        {
            return;
        }

        var isTaker = order.IsBuy == trade.TakerBuys;
        var feeRate = liquidation is { IsBackstop: true } || order.IsSettlement ? 0 : FeeRate(market, isTaker);
        var fill = (market.IsSpot ? SettleSpot(order, trade, isTaker, feeRate) : SettlePerpetual(order, trade, isTaker, feeRate)) with { Liquidation = liquidation };
        if (!owner.IsHouse)
        {
            owner.Volume += trade.Size * trade.Price;
            (order.TwapId is null ? owner.Fills : owner.TwapFills).Add(fill);
            state.Events.Add(new OrderFilled(fill));
        }
    }

    private decimal FeeRate(Market market, bool isTaker)
    {
        var fees = state.Options.Hyperliquid;
        if (market.IsSpot)
        {
            var isStablePair = state.Listing.SpotMarkets.Any(other => other.Quote == market.Base);
            return (isTaker ? fees.SpotTakerFeeRate : fees.SpotMakerFeeRate) * (isStablePair ? StablePairFeeScale : 1);
        }

        // A builder takes a share of the fees, and adds nothing to a rebate.
        var rate = isTaker ? fees.TakerFeeRate : fees.MakerFeeRate;
        return rate > 0 && !market.Dex.IsFirst ? rate * BuilderDexFeeScale : rate;
    }
}
