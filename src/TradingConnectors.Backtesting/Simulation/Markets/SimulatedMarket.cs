namespace TradingConnectors.Backtesting;

/// <summary>One market as the exchange has it: each event is applied at its exchange time. The connector sees only <see cref="View"/>.</summary>
internal sealed class SimulatedMarket
{
    /// <summary>How long trades may come without a book before the data is taken to have none.</summary>
    private static readonly TimeSpan PatienceForBook = TimeSpan.FromMinutes(1);

    private readonly SimulatedVenueOptions _options;
    private readonly Timeline _timeline;
    private readonly OrderDesk _orders;
    private readonly ExchangeAccount _account;
    private readonly Func<bool> _isDataOver;
    private readonly MarkTracker _mark = new();
    private readonly CandleFills _candleFills;
    private DateTimeOffset _bookAt;
    private DateTimeOffset? _firstTradeAt;
    private Candle? _openCandle;
    private DateTimeOffset? _lastClose;

    public SimulatedMarket(
        TradingRule rule, SimulatedVenueOptions options, Timeline timeline, OrderDesk orders, ExchangeAccount account, Connections connections, Func<bool> isDataOver)
    {
        Rule = rule;
        _options = options;
        _timeline = timeline;
        _orders = orders;
        _account = account;
        _isDataOver = isDataOver;
        Matcher = new Matcher(orders, options.QueuePower is { } power ? new PowerQueue(power, rule.AmountStep) : null);
        Statistics = new MarketStatistics(rule.TradingPair);
        Candles = new CandleTape(rule.TradingPair);
        View = new MarketView(this, options, timeline, connections);
        Intake = new MarketIntake(this, timeline);
        _candleFills = new CandleFills(this, options, MoveMarkTo);
    }

    public TradingRule Rule { get; set; }

    public string TradingPair => Rule.TradingPair;

    public Matcher Matcher { get; }

    public MarketStatistics Statistics { get; }

    public CandleTape Candles { get; }

    public MarketView View { get; }

    public MarketIntake Intake { get; }

    public FillModels FillModel { get; private set; }

    /// <summary>Whether fills come from candles or trades, by the cautious rules.</summary>
    public bool LacksBook => FillModel is FillModels.Candles or FillModels.Trades;

    public decimal? Mark => _mark.Price;

    public TimeSpan BookAge => Now - _bookAt;

    private DateTimeOffset Now => _timeline.Now;

    public void Apply(MarketEvent next)
    {
        Statistics.NoteEvent(Now);
        switch (next)
        {
            case TradeEvent trade:
                ApplyTrade(trade);
                break;
            case MarkEvent mark:
                Statistics.Marks++;
                _mark.TakeMark(mark, Now);
                ActOn(mark.MarkPrice);
                break;
            case FundingEvent funding:
                Statistics.FundingEvents++;
                _account.ChargeFunding(this, funding.Rate, funding.Price ?? _mark.Recorded?.OraclePrice ?? Mark);
                break;
            case CandleEvent candle:
                CloseCandle(candle);
                break;
            case GapEvent:
                Statistics.BeginGap(Now);
                Matcher.Book.Forget();
                _mark.ForgetTrades();
                break;
            default:
                ApplyBook(next);
                break;
        }
    }

    /// <summary>A candle that fills come from begins.</summary>
    public void OpenCandle(MarketEvent candleEvent)
    {
        var candle = ((CandleEvent)candleEvent).Candle;
        if (_lastClose < candle.OpenTime)
        {
            Statistics.BeginGap(_lastClose.Value);
        }

        _openCandle = candle;
        Use(FillModels.Candles);
        _candleFills.Open(candle);
    }

    private void Use(FillModels model)
    {
        FillModel = model;
        Statistics.FillModels |= model;
        Statistics.EndGap(Now);
    }

    private void ApplyBook(MarketEvent change)
    {
        var model = change switch
        {
            BookEvent => FillModels.Book,
            QuoteEvent { IsWholeBook: true } => FillModels.Quotes,
            _ => FillModel,
        };
        if (model is not (FillModels.Book or FillModels.Quotes))
        {
            return;
        }

        // The fills that this event causes are those of its model.
        FillModel = model;
        if (!Matcher.ApplyBook(change))
        {
            return;
        }

        Use(model);
        Statistics.Books++;
        _bookAt = Now;
        if (_mark.TryTakeMid(Matcher.Book, Now))
        {
            ActOnStandIn();
        }

        if (_firstTradeAt is null && !Candles.HasDataCandles && Matcher.Book.MidPrice is { } mid)
        {
            Candles.AddMid(Now, mid, MarketIntake.SeenAt(change));
        }
    }

    private void ApplyTrade(TradeEvent trade)
    {
        _firstTradeAt ??= Now;
        Statistics.Trades++;
        Statistics.MarketVolume += trade.Amount;
        Candles.AddTrade(Now, trade, MarketIntake.SeenAt(trade));
        if (FillModel == FillModels.Trades || (FillModel == FillModels.None && Now - _firstTradeAt >= PatienceForBook && !Intake.HasReadBook && !_options.AppliesFillRulesOnly))
        {
            Use(FillModels.Trades);
            _candleFills.Trade(trade, Now);
        }
        else if (!LacksBook)
        {
            Matcher.ApplyTrade(trade);
            if (_mark.TryTakeTrade(trade.Price, Now))
            {
                ActOnStandIn();
            }
        }
    }

    private void CloseCandle(CandleEvent closed)
    {
        var candle = closed.Candle;
        Statistics.Candles++;
        Candles.AddCandle(candle, MarketIntake.SeenAt(closed));
        if (!ReferenceEquals(candle, _openCandle) || FillModel != FillModels.Candles)
        {
            return;
        }

        _lastClose = candle.CloseTime;
        Statistics.FillModels |= FillModels.Candles;
        Statistics.MarketVolume += _firstTradeAt is null ? candle.Volume : 0;
        _account.Reports.WithoutLatency(() => _candleFills.Close(candle));

        // Between candles nothing trades. After the last one its close stays on offer, so that a strategy that stops can go flat.
        _candleFills.Offer(_isDataOver() && Intake.CandlesReadUpTo == candle.CloseTime ? candle.Close : null);
    }

    // A stand-in is a mark of the same instant, so it acts after that instant's books.
    private void ActOnStandIn()
    {
        var hasEffect = Matcher.Waiting.Count > 0 || Matcher.Position != 0;
        if (hasEffect && Now - Intake.LastMarkRead > MarkTracker.MaxSilence && !_options.AppliesFillRulesOnly && Mark is { } price)
        {
            _timeline.Schedule(Now, Phase.Mark, () => ActOn(price));
        }
    }

    private void ActOn(decimal mark)
    {
        if (!Matcher.Book.IsKnown)
        {
            return;
        }

        // Without a book, a triggered order would fill at a price from before the move that fired it.
        if (!LacksBook)
        {
            Matcher.ApplyMark(mark);
        }

        _orders.LiquidateIfDue();
    }

    private void MoveMarkTo(decimal price)
    {
        if (_mark.TryTakeTrade(price, Now))
        {
            _orders.LiquidateIfDue();
        }
    }
}
