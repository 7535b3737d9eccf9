using TradingConnectors.Simulation.Checking;

namespace TradingConnectors.Simulation.Deciding;

/// <summary>
/// Places and cancels at random from timers, books, candles and fills. Its state holds books of its own, kept from nothing but what
/// it has been told, and in every callback it compares them with what the loop shows it.
/// </summary>
internal sealed class Decider(Script script) : Strategy<Decider.Books>
{
    public static readonly TimeSpan CandleInterval = TimeSpan.FromSeconds(5);

    /// <summary>Only these change its state, so the others also exercise the saving of progress without a decision.</summary>
    public static bool Remembers(ConnectorEvent e) => e is OrderEvent or ExternalFill;

    public decimal PositionOf(string connector, string pair) => GetConnector(connector).GetPosition(pair).Amount;

    protected override void OnStart()
    {
        if (State.LastStep is null)
        {
            foreach (var connector in Connectors)
            {
                Note(new Began(connector.Name, connector.Live.LastSequence));
                State.Positions[connector.Name] = connector.Positions.ToDictionary(position => position.TradingPair, position => position.Amount);
            }
        }

        Connector.WatchOrderBook("BTC-USD");
        Connectors[^1].WatchCandles("ETH-USD", CandleInterval, history: 3);
        Every(TimeSpan.FromMilliseconds(500), Tick);
        Check();
    }

    protected override void OnEvent(ConnectorEvent e)
    {
        if (Remembers(e))
        {
            Note(new Heard(e));
        }

        switch (e)
        {
            case OrderFilled fill:
                AddFill(fill.TradingPair, fill.Side, fill.Amount, fill.TradedAt);
                break;
            case ExternalFill fill:
                AddFill(fill.TradingPair, fill.Side, fill.Amount, fill.TradedAt);
                break;
            case PositionChanged { IsCorrection: true, Position: var position }:
                script.Corrections++;
                State.Positions[Source.Name][position.TradingPair] = position.Amount;
                State.CorrectedAt[$"{Source.Name} {position.TradingPair}"] = e.Timestamp;
                break;
            case PositionChanged { Position: var position }:
                script.HeldFills += position.Amount != State.Positions[Source.Name].GetValueOrDefault(position.TradingPair) ? 1 : 0;
                break;
        }

        if (e is OrderEvent about && State.Executed.ContainsKey(about.ClientOrderId))
        {
            State.Executed[about.ClientOrderId] += e is OrderFilled own ? own.Amount : 0;
            if (about.Order.IsDone)
            {
                State.Executed.Remove(about.ClientOrderId);
                State.Cancelled.Remove(about.ClientOrderId);
            }
        }

        Check();
    }

    protected override void OnOrderFilled(OrderFilled e) => Decide(Connectors[^1], oneIn: 2);

    protected override void OnOrderBook(OrderBook book)
    {
        Check();
        Decide(Source, oneIn: 8);
    }

    protected override void OnCandle(CandleSeries candles)
    {
        Note(new SawCandle(candles.Last.OpenTime, WasMissed: false));
        Check();
        Decide(Connector, oneIn: 1);
    }

    protected override void OnMissedCandle(CandleSeries candles) => Note(new SawCandle(candles.Last.OpenTime, WasMissed: true));

    private static bool IsBehind(StrategyConnector connector) =>
        connector.Positions.Concat(connector.Live.Positions).Any(each => connector.GetPosition(each.TradingPair).Amount != connector.Live.GetPosition(each.TradingPair).Amount);

    private void Tick()
    {
        Check();
        var connector = Connectors[script.Random.Next(Connectors.Count)];
        if (script.CancelsAll)
        {
            connector.CancelAll();
        }
        else if (!script.IsOver && connector.OpenOrders is { Count: > 0 } open && script.Random.Next(2) == 0)
        {
            Cancel(connector, open[script.Random.Next(open.Count)]);
        }

        Decide(connector, oneIn: 2);
        Decide(Connector, oneIn: 4);
    }

    // A second cancel would make up for one that was lost.
    private void Cancel(StrategyConnector connector, StrategyOrder order)
    {
        if (State.Cancelled.Add(order.ClientOrderId))
        {
            connector.Cancel(order.ClientOrderId);
            Note(new Cancelled(order.Tag!));
            script.Decided();
        }
    }

    private void Decide(StrategyConnector connector, int oneIn)
    {
        if (script.IsOver || script.Random.Next(connector.IsReady ? oneIn : 10 * oneIn) > 0)
        {
            return;
        }

        var request = script.NextOrder();
        Note(new Placed(connector.Name, request, Now));
        if (script.Sabotage == Sabotage.SendsAtOnce)
        {
            connector.Live.Place(request);
        }
        else
        {
            State.Executed[connector.Place(request)] = 0;
        }

        script.Decided();
    }

    private void Note(Step step) => State.LastStep = script.History.Add(State.LastStep, step);

    private void AddFill(string pair, Side side, decimal amount, DateTimeOffset tradedAt)
    {
        // A correction takes the exchange's position when fills are overdue, and may so include a fill that comes after all.
        var positions = State.Positions[Source.Name];
        var wasIncluded = tradedAt <= State.CorrectedAt.GetValueOrDefault($"{Source.Name} {pair}") && Source.GetPosition(pair).Amount == positions.GetValueOrDefault(pair);
        if (!wasIncluded)
        {
            positions[pair] = positions.GetValueOrDefault(pair) + (side == Side.Buy ? amount : -amount);
        }
    }

    private void Check()
    {
        script.Callbacks++;
        script.CallbacksBehind += Connectors.Any(IsBehind) ? 1 : 0;
        foreach (var connector in Connectors)
        {
            var told = State.Positions[connector.Name];
            var shown = (script.Sabotage == Sabotage.ReadsLivePosition ? connector.Live.Positions : connector.Positions).ToDictionary(each => each.TradingPair, each => each.Amount);
            foreach (var pair in told.Keys.Union(shown.Keys).Where(pair => told.GetValueOrDefault(pair) != shown.GetValueOrDefault(pair)))
            {
                Report($"At {Now:O} {connector.Name} showed {shown.GetValueOrDefault(pair)} {pair}, and the fills so far add up to {told.GetValueOrDefault(pair)}.");
            }
        }

        var open = Connectors.SelectMany(connector => connector.OpenOrders).ToList();
        if (open.Count != State.Executed.Count || !open.TrueForAll(order => State.Executed.TryGetValue(order.ClientOrderId, out var executed) && executed == order.ExecutedAmount))
        {
            Report($"At {Now:O} the {open.Count} open orders were not the {State.Executed.Count} that the events so far leave, with their fills.");
        }
    }

    private void Report(FormattableString detail)
    {
        if (script.Violations.Count < 10)
        {
            script.Violations.Add(Violation.Of(Rule.AsOfEvent, detail));
        }
    }

    internal sealed class Books
    {
        public int? LastStep { get; set; }

        /// <summary>The sum of the fills, by connector and pair.</summary>
        public Dictionary<string, Dictionary<string, decimal>> Positions { get; set; } = [];

        /// <summary>When a position was last corrected, by connector and pair.</summary>
        public Dictionary<string, DateTimeOffset> CorrectedAt { get; set; } = [];

        /// <summary>The sum of the fills of each open order.</summary>
        public Dictionary<ClientOrderId, decimal> Executed { get; set; } = [];

        public HashSet<ClientOrderId> Cancelled { get; set; } = [];
    }
}
