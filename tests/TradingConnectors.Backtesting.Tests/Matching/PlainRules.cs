using System.Numerics;

namespace TradingConnectors.Backtesting.Tests;

/// <summary>
/// The fill rules written a second time, sentence by sentence and with no thought for speed. It shares no code with the product.
/// A side is 1 for buys and bids and -1 for sells and asks, so that a price times its side is higher when it is better.
/// </summary>
internal sealed class PlainRules(CaseOptions options)
{
    private static readonly int[] Sides = [1, -1];

    private readonly CaseResult _result = new([], [], [], [], 0, 0);
    private readonly List<Order> _resting = [];
    private readonly List<Order> _waiting = [];
    private readonly Dictionary<(int Side, decimal Price), decimal> _taken = [];
    private readonly Dictionary<int, decimal?> _edges = new() { [1] = null, [-1] = null };
    private Dictionary<(int Side, decimal Price), decimal> _sizes = [];
    private bool _hasBook;
    private long _now;
    private decimal _position;
    private decimal _cash;

    public static CaseResult Run(FillCase scenario)
    {
        var rules = new PlainRules(scenario.Options);
        var events = scenario.Market.Select(each => (each.Time, Group: GroupOf(each), Act: (Action)(() => rules.Apply(each))));
        var requests = scenario.Requests.Select(each => (Time: each.Time + scenario.Options.EntryLatency, Group: 4, Act: (Action)(() => rules.Apply(each))));
        foreach (var (time, _, act) in events.Concat(requests).OrderBy(step => (step.Time, step.Group)))
        {
            rules._now = time;
            act();
            rules._resting.FindAll(order => rules.Capped(order) == 0).ForEach(order => rules.End(order, "reduceOnly"));
        }

        return rules._result with { Resting = rules._resting.ConvertAll(order => new CaseResting(order.Terms.Order, order.Remaining, order.Ahead)), Position = rules._position, Cash = rules._cash };
    }

    private static int GroupOf(CaseEvent each) => each.Type switch { "funding" => 0, "trade" => 1, "mark" => 3, _ => 2 };

    private static decimal RoundUp(decimal money) => Math.Ceiling(money * 1_000_000) / 1_000_000;

    private decimal Size(int side, decimal price) => _sizes.GetValueOrDefault((side, price));

    private decimal Free(int side, decimal price) => Size(side, price) - _taken.GetValueOrDefault((side, price));

    private bool IsKnown(Order order) => !(order.Price * order.Side < _edges[order.Side] * order.Side);

    private decimal Capped(Order order) => order.Terms.ReduceOnly ? Math.Min(order.Remaining, Math.Max(0, -order.Side * _position)) : order.Remaining;

    private List<Order> ByPriority(int side) => [.. _resting.Where(order => order.Side == side).OrderByDescending(order => order.Price * side)];

    private IEnumerable<decimal> FreePrices(Order order) =>
        _sizes.Keys.Where(key => key.Side == -order.Side && Free(key.Side, key.Price) > 0).Select(key => key.Price);

    private void Remove(int side, Func<decimal, bool> isGone) => _sizes = _sizes.Where(level => level.Key.Side != side || !isGone(level.Key.Price)).ToDictionary();

    private void LimitTaken() => _taken.Keys.ToList().ForEach(key => _taken[key] = Math.Min(_taken[key], Size(key.Side, key.Price)));

    private void Apply(CaseEvent each)
    {
        if (each.Type == "funding" && _position != 0)
        {
            _result.Funding.Add(new(_now, RoundUp(_position * each.Price * each.Rate)));
            _cash -= _result.Funding[^1].Paid;
        }
        else if (each.Type == "gap")
        {
            _hasBook = false;
            _sizes = [];
            _taken.Clear();
        }
        else if (each.Type == "book" || (_hasBook && each.Type is "delta" or "quote"))
        {
            ChangeBook(each);
        }
        else if (_hasBook && each.Type == "trade")
        {
            Trade(each.Side == "sell" ? 1 : -1, each.Price, each.Size);
        }
        else if (_hasBook && each.Type == "mark")
        {
            foreach (var order in _waiting.FindAll(order => (order.Terms.Trigger!.Kind == "stopLoss") == (order.Side == 1) ? each.Price >= order.Terms.Trigger.Price : each.Price <= order.Terms.Trigger.Price))
            {
                _waiting.Remove(order);
                Enter(order);
            }
        }
    }

    private void ChangeBook(CaseEvent each)
    {
        var before = _sizes.ToDictionary();
        _hasBook = true;
        foreach (var side in Sides)
        {
            var listed = side == 1 ? each.Bids : each.Asks;
            if (each.Type == "book")
            {
                Remove(side, _ => true);
                _edges[side] = listed.Length == each.Depth ? listed[^1][0] : null;
            }
            else if (each.Type == "quote" && listed is [[var best, _]])
            {
                Remove(side, price => price * side > best * side);
                _edges[side] = best * side < _edges[side] * side ? best : _edges[side];
            }
        }

        foreach (var (side, level) in each.Bids.Select(level => (1, level)).Concat(each.Asks.Select(level => (-1, level))))
        {
            _sizes[(side, level[0])] = level[1];
            Remove(-side, price => level[1] > 0 && price * side <= level[0] * side);
        }

        LimitTaken();
        _resting.FindAll(IsKnown).ForEach(order => Queue(order, before.GetValueOrDefault((order.Side, order.Price)), Size(order.Side, order.Price)));
        Sides.SelectMany(ByPriority).ToList().ForEach(Cross);
    }

    private void Queue(Order order, decimal old, decimal now)
    {
        if (order.Ahead is { } ahead && options.QueuePower is { } power && now < old)
        {
            var front = BigInteger.Pow(new(ahead / options.SizeStep), power);
            var back = BigInteger.Pow(new((old - ahead) / options.SizeStep), power);
            order.Ahead -= (decimal)(new BigInteger((old - now) / options.SizeStep) * front / (front + back)) * options.SizeStep;
        }

        order.Ahead = Math.Max(0, Math.Min(order.Ahead ?? now, now));
    }

    private void Cross(Order order)
    {
        var found = 0m;
        foreach (var price in FreePrices(order).Where(price => price * order.Side <= order.Price * order.Side).OrderBy(price => price * order.Side).ToList())
        {
            var size = Math.Min(Capped(order) - found, Free(-order.Side, price));
            _taken[(-order.Side, price)] = _taken.GetValueOrDefault((-order.Side, price)) + size;
            found += size;
        }

        Fill(order, order.Price, found, "maker");
    }

    private void Trade(int side, decimal price, decimal size)
    {
        var left = size;
        foreach (var order in ByPriority(side).Where(order => order.Price * side >= price * side))
        {
            order.Ahead = order.Price == price ? order.Ahead : 0;
            if (order.Ahead is { } ahead)
            {
                left -= Fill(order, order.Price, Math.Min(Capped(order), left - ahead), "maker");
                order.Ahead = Math.Max(0, ahead - size);
            }
        }

        Remove(side, other => other * side > price * side);
        _sizes[(side, price)] = Math.Max(0, Size(side, price) - size);
        LimitTaken();
    }

    private void Apply(CaseRequest request)
    {
        if (request.Type == "cancel")
        {
            _resting.Concat(_waiting).Where(order => order.Terms.Order == request.Order).ToList().ForEach(order => End(order, "cancelled"));
        }
        else if (!_hasBook)
        {
            End(new Order(request), "noBook");
        }
        else if (request.Trigger is null)
        {
            Enter(new Order(request));
        }
        else
        {
            _waiting.Add(new Order(request));
        }
    }

    private void Enter(Order order)
    {
        var side = order.Side;
        var reached = FreePrices(order).Union(ByPriority(-side).Select(other => other.Price)).Where(price => price * side <= order.Price * side).OrderBy(price => price * side).ToList();
        if (Capped(order) == 0 || (order.Terms.TimeInForce == "postOnly" && reached.Count > 0))
        {
            End(order, Capped(order) == 0 ? "reduceOnly" : "postOnly");
            return;
        }

        foreach (var price in reached)
        {
            ByPriority(-side).FindAll(other => other.Price == price).ForEach(other => End(other, "selfTrade"));
            _taken[(-side, price)] = _taken.GetValueOrDefault((-side, price)) + Fill(order, price, Math.Min(Capped(order), Free(-side, price)), "taker");
            if (order.Remaining == 0)
            {
                return;
            }

            if (Capped(order) == 0)
            {
                End(order, "reduceOnly");
                return;
            }
        }

        if (order.Terms.TimeInForce == "ioc")
        {
            End(order, "ioc");
            return;
        }

        order.Ahead = IsKnown(order) ? Size(side, order.Price) : null;
        _resting.Add(order);
    }

    private decimal Fill(Order order, decimal price, decimal size, string role)
    {
        if (size <= 0)
        {
            return 0;
        }

        var fee = RoundUp(price * size * (role == "maker" ? options.MakerFeeRate : options.TakerFeeRate));
        _result.Fills.Add(new(order.Terms.Order, _now, _now + options.ResponseLatency, price, size, role, fee));
        _position += order.Side * size;
        _cash -= (order.Side * size * price) + fee;
        order.Remaining -= size;
        if (order.Remaining == 0)
        {
            End(order, "filled");
        }

        return size;
    }

    private void End(Order order, string reason)
    {
        _resting.Remove(order);
        _waiting.Remove(order);
        _result.Ends.Add(new(order.Terms.Order, _now, reason));
    }

    private sealed class Order(CaseRequest terms)
    {
        public CaseRequest Terms => terms;

        public int Side => terms.Side == "buy" ? 1 : -1;

        public decimal Price => terms.Price;

        public decimal Remaining { get; set; } = terms.Size;

        public decimal? Ahead { get; set; }
    }
}
