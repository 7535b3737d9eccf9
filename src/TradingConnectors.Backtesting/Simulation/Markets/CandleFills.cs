namespace TradingConnectors.Backtesting;

/// <summary>The cautious rules for data without a book. A candle does not say in which order its prices came, so the worse order is assumed.</summary>
internal sealed class CandleFills(SimulatedMarket market, SimulatedVenueOptions options, Action<decimal> moveMarkTo)
{
    /// <summary>An order that arrives after this part of a candle may have missed its high and low, so only the close can fill it.</summary>
    private const double EarlyPart = 0.1;

    private Matcher Matcher => market.Matcher;

    /// <summary>The bid and the ask that stand in for a book: the price, with the slippage each way.</summary>
    public static (decimal Bid, decimal Ask) Around(decimal price, TradingRule rule, SimulatedVenueOptions options)
    {
        var bid = rule.RoundPrice(price * (1 - options.CandleSlippage), Side.Buy);
        return (bid > 0 ? bid : price, rule.RoundPrice(price * (1 + options.CandleSlippage), Side.Sell));
    }

    /// <summary>Lets takers fill any amount at a price plus the slippage, or with null, nothing.</summary>
    public void Offer(decimal? price)
    {
        Matcher.Book.Forget();
        Matcher.Book.Replace([], [], depth: null);
        if (price is not null)
        {
            // The levels are set apart, because without slippage they have the same price and must not remove each other.
            var (bid, ask) = Around(price.Value, market.Rule, options);
            Matcher.Book.Bids.Replace([new BookLevel { Price = bid, Amount = Decimals.Max }], depth: 1);
            Matcher.Book.Asks.Replace([new BookLevel { Price = ask, Amount = Decimals.Max }], depth: 1);
        }
    }

    public void Open(Candle candle)
    {
        Offer(IsEmpty(candle) ? null : candle.Open);
        if (!IsEmpty(candle))
        {
            Matcher.Fire([.. Matcher.Waiting.Where(order => IsStop(order) && order.Trigger!.IsReached(order.Side, candle.Open))]);
            moveMarkTo(candle.Open);
        }
    }

    public void Close(Candle candle)
    {
        if (IsEmpty(candle))
        {
            return;
        }

        // The price first moves against the position, so a stop beats a target.
        var risesFirst = Matcher.Position < 0 && !market.Rule.IsSpot;
        Move(candle, isRise: risesFirst);
        Move(candle, isRise: !risesFirst);
        moveMarkTo(candle.Close);
    }

    /// <summary>Takes a trade as a candle of one price, and leaves that price on offer.</summary>
    public void Trade(TradeEvent trade, DateTimeOffset now)
    {
        if (Matcher.Resting.Count + Matcher.Waiting.Count > 0)
        {
            var price = trade.Price;
            Close(new Candle { TradingPair = trade.TradingPair, OpenTime = now, Interval = TimeSpan.Zero, Open = price, High = price, Low = price, Close = price, Volume = trade.Amount });
        }

        moveMarkTo(trade.Price);
        Offer(trade.Price);
    }

    private static bool IsEmpty(Candle candle) => candle.Volume == 0 && candle.High == candle.Low;

    private static bool IsStop(MatchOrder order) => order.Trigger?.Kind == TriggerKind.StopLoss;

    private static bool FiresOnRise(MatchOrder order) => IsStop(order) == (order.Side == Side.Buy);

    /// <summary>A stop fills at the open if that has jumped past it. A target gains nothing from a jump, as long as its price is within the candle.</summary>
    private static decimal FiringPrice(MatchOrder order, Candle candle) =>
        IsStop(order) && order.Trigger!.IsReached(order.Side, candle.Open) ? candle.Open : Math.Max(candle.Low, Math.Min(candle.High, order.Trigger!.Price));

    private void Move(Candle candle, bool isRise)
    {
        var extreme = isRise ? candle.High : candle.Low;
        var earlyUntil = candle.OpenTime + (candle.Interval * EarlyPart);
        if (Matcher.Resting.Count > 0)
        {
            // A range without any volume means that the file gives none.
            var share = candle.Volume > 0 ? market.Rule.RoundAmount(candle.Volume * options.CandleVolumeShare) : Decimals.Max;
            Matcher.FillPassed(isRise ? Side.Sell : Side.Buy, order => isRise ? Reach(order) > order.Price : Reach(order) < order.Price, share);
        }

        if (Matcher.Waiting.Count > 0)
        {
            var reached = Matcher.Waiting.Where(order => FiresOnRise(order) == isRise && order.Trigger!.IsReached(order.Side, IsStop(order) ? extreme : Reach(order)));
            foreach (var order in reached.OrderBy(order => isRise ? order.Trigger!.Price : -order.Trigger!.Price).ToList())
            {
                var price = FiringPrice(order, candle);
                moveMarkTo(price);
                Offer(price);

                // If it comes to rest, the candle's other extreme may lie before its trigger.
                order.ArrivedAt = candle.CloseTime;
                Matcher.Fire([order]);
            }
        }

        moveMarkTo(extreme);

        decimal Reach(MatchOrder order) => order.ArrivedAt <= earlyUntil ? extreme : candle.Close;
    }
}
