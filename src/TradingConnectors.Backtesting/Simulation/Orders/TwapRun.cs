namespace TradingConnectors.Backtesting;

/// <summary>Works a TWAP as immediate legs at equal intervals. A leg makes up for those that fell short, up to three times its usual size.</summary>
internal sealed class TwapRun(SimulatedOrder order, TwapSchedule schedule, Timeline timeline, Action runOut)
{
    private const int MaxCatchUp = 3;

    private readonly TimeSpan _interval = schedule.Interval ?? ExchangeFeatures.TwapInterval;
    private long _legsDone;

    private long Legs => Math.Max(1, schedule.Duration.Ticks / _interval.Ticks);

    public void RunLeg()
    {
        if (!order.IsLive)
        {
            return;
        }

        var (terms, market) = (order.Terms, order.Market);
        _legsDone++;
        var behind = (terms.Amount * _legsDone / Legs) - order.Executed;
        var amount = market.Rule.RoundAmount(Math.Min(behind, Math.Max(market.Rule.AmountStep, terms.Amount * MaxCatchUp / Legs)));
        if (amount > 0 && Limit() is { } limit)
        {
            order.Match = new MatchOrder
            {
                Id = order.Id,
                Side = terms.Side,
                Price = limit,
                Remaining = amount,
                Type = OrderType.ImmediateOrCancel,
                ReduceOnly = terms.ReduceOnly,
                ArrivedAt = timeline.Now,
            };
            market.Matcher.Place(order.Match);
        }

        if (_legsDone < Legs)
        {
            timeline.Schedule(timeline.Now + _interval, Phase.Deadline, RunLeg);
        }
        else
        {
            runOut();
        }
    }

    private decimal? Limit()
    {
        var best = order.Market.Matcher.Book.OppositeOf(order.Terms.Side).BestPrice;
        return order.Terms.Price ?? (best is { } start ? OrderRules.PricedFrom(start, order.Terms, order.Market.Rule).Price : null);
    }
}
