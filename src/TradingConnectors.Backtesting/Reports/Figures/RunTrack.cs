using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>Follows a run, live or simulated, through its events and its equity, and turns it into the content of a report.</summary>
internal sealed class RunTrack
{
    private readonly DateTimeOffset _start;
    private readonly decimal? _startingEquity;
    private readonly OrderedDictionary<(string Venue, string Pair), MarketTrack> _markets = [];
    private readonly SortedDictionary<EndReason, long> _failedOrders = [];
    private readonly EquityTrack _equity;
    private readonly ThinnedSeries _tradingProfit;
    private readonly ThinnedSeries _fees;
    private readonly ThinnedSeries _funding;
    private decimal _totalFees;
    private decimal _totalFunding;
    private long _orders;

    public RunTrack(DateTimeOffset start, decimal? startingEquity)
    {
        _start = start;
        _startingEquity = startingEquity;
        _equity = new EquityTrack(start, startingEquity ?? 0);
        _tradingProfit = FromZero(start);
        _fees = FromZero(start);
        _funding = FromZero(start);
    }

    /// <summary>The net profit of the events so far, with the open positions if their markets have been given marks.</summary>
    public decimal NetProfit => TradingProfit - _totalFees + _totalFunding;

    private decimal TradingProfit
    {
        get
        {
            var profit = 0m;
            foreach (var (_, market) in _markets)
            {
                profit += market.TradingProfit;
            }

            return profit;
        }
    }

    /// <summary>The market's track. The horizons of its markouts count only when it is first asked for.</summary>
    public MarketTrack Market(string venue, string tradingPair, params TimeSpan[] horizons)
    {
        if (!_markets.TryGetValue((venue, tradingPair), out var market))
        {
            market = new MarketTrack(venue, tradingPair, _start, horizons);
            _markets.Add((venue, tradingPair), market);
        }

        return market;
    }

    public void Add(string venue, ConnectorEvent raised)
    {
        switch (raised)
        {
            case OrderFilled fill:
                AddFill(Market(venue, fill.TradingPair), raised.Timestamp, fill.Report with { Side = fill.Side }, fill.Position);
                break;
            case ExternalFill fill:
                AddFill(Market(venue, fill.TradingPair), raised.Timestamp, fill.Report, fill.Position);
                break;
            case FundingPaid payment:
                AddFunding(Market(venue, payment.TradingPair), raised.Timestamp, payment.Report);
                break;
            case OrderCreated:
                _orders++;
                break;
            case OrderFailed failure:
                _orders++;
                _failedOrders[failure.Reason] = _failedOrders.GetValueOrDefault(failure.Reason) + 1;
                break;
        }
    }

    public void SetEquity(DateTimeOffset now, decimal equity)
    {
        _equity.Set(now, equity);
        _tradingProfit.Set(now, TradingProfit);
    }

    /// <summary>The content without its warnings. Every total of profit is taken from the venues' profit reports.</summary>
    public ReportContent Finish(string title, DateTimeOffset end, IReadOnlyList<(string Venue, ProfitReport Profit)> profits)
    {
        foreach (var (venue, profit) in profits)
        {
            foreach (var pair in profit.ByPair)
            {
                Market(venue, pair.TradingPair!);
            }
        }

        var markets = _markets.Values.Select(market => market.Finish(end, profits.First(each => each.Venue == market.Venue).Profit.ForPair(market.Book.TradingPair))).ToList();
        var tags = profits.SelectMany(each => each.Profit.ByTag.Select(profit => (each.Venue, Profit: profit))).Where(tag => tag.Profit.Volume > 0 || tag.Profit.Funding != 0).ToList();
        var changes = _equity.Finish(end);
        return new ReportContent
        {
            Title = title,
            Summary = Summarize(end, markets, changes),
            Periods = changes?.Periods,
            Orders = _orders,
            FailedOrders = new SortedDictionary<EndReason, long>(_failedOrders),
            Markets = [.. markets.OrderByDescending(market => market.Profit.Volume)],
            Tags = tags.Exists(tag => tag.Profit.Tag is not null) ? [.. tags.OrderByDescending(tag => tag.Profit.Volume)] : [],
            Equity = _equity.Equity.ToPoints(),
            Drawdown = _equity.Drawdown.ToPoints(),
            TradingProfit = _tradingProfit.ToPoints(),
            Fees = _fees.ToPoints(),
            Funding = _funding.ToPoints(),
        };
    }

    private static ThinnedSeries FromZero(DateTimeOffset start)
    {
        var series = new ThinnedSeries(start, ThinnedSeries.LineBuckets);
        series.Add(start, 0);
        return series;
    }

    private ReportSummary Summarize(DateTimeOffset end, List<MarketFigures> markets, PeriodChanges? changes) => new()
    {
        Start = _start,
        End = end,
        StartingEquity = _startingEquity,
        TradingProfit = Decimals.Trim(markets.Sum(market => MarketFigures.TradingProfitOf(market.Profit))),
        Fees = Decimals.Trim(markets.Sum(market => market.Profit.Fees)),
        Funding = Decimals.Trim(markets.Sum(market => market.Profit.Funding)),
        Volume = Decimals.Trim(markets.Sum(market => market.Profit.Volume)),
        Fills = markets.Sum(market => market.Fills),
        MakerShare = Shares.Of(_markets.Values.Sum(market => market.MakerVolume), _markets.Values.Sum(market => market.Book.Volume)),
        MaxDrawdown = Decimals.Trim(_equity.MaxDrawdown),
        MaxDrawdownShare = _startingEquity > 0 ? _equity.MaxDrawdownShare : null,
        Sharpe = changes?.Sharpe,
        Sortino = changes?.Sortino,
    };

    private void AddFill(MarketTrack market, DateTimeOffset now, FillReport fill, Position? position)
    {
        var before = market.Book.Fees;
        market.Add(now, fill, position);
        _totalFees += market.Book.Fees - before;
        _fees.Set(now, _totalFees);
    }

    private void AddFunding(MarketTrack market, DateTimeOffset now, FundingReport payment)
    {
        var before = market.Book.Funding;
        market.Add(payment);
        _totalFunding += market.Book.Funding - before;
        _funding.Set(now, _totalFunding);
    }
}
