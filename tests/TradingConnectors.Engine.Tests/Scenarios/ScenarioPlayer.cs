using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TradingConnectors.Engine.Tests;

/// <summary>Plays a scenario's steps, and describes the state after each. What it says of orders comes from the events alone.</summary>
internal sealed class ScenarioPlayer
{
    private readonly Genesis _genesis;
    private readonly MatchingEngine _engine;
    private readonly Dictionary<string, Order> _labels = [];
    private readonly Dictionary<Order, Story> _stories = new(ReferenceEqualityComparer.Instance);
    private readonly List<string> _failed = [];

    public ScenarioPlayer(JsonNode genesis)
    {
        _genesis = ScenarioInput.ReadGenesis(genesis);
        _engine = new(_genesis, Observe);
    }

    public JsonNode Play(JsonNode step)
    {
        _failed.Clear();
        var (verb, body) = step.AsObject().Single(pair => pair.Key != "expect");
        var error = verb switch
        {
            "place" => Place(body!),
            "cancel" => _engine.Cancel(ScenarioInput.ReadCancel(body!, (string?)body!["label"] is { } label ? _labels[label].Id : null)),
            "batchCancel" => _engine.Cancel(ScenarioInput.ReadBatch(body!)),
            "block" => Commit(body!),
            _ => throw new InvalidDataException($"There is no step called {verb}."),
        };

        return JsonSerializer.SerializeToNode(new
        {
            result = error?.Name ?? "ok",
            height = _engine.Height.Value,
            time = _engine.Time.Seconds,
            failed = _failed,
            orders = _labels.ToDictionary(pair => pair.Key, pair => Describe(_stories[pair.Value])),
            subaccounts = _genesis.Subaccounts.ToDictionary(each => $"{each.Id.Owner}/{each.Id.Number}", each => Describe(each.Id)),
            books = _genesis.Markets.ToDictionary(Key, market => new { bids = Levels(market, OrderSide.Buy), asks = Levels(market, OrderSide.Sell) }),
        })!;
    }

    private static string Key(MarketSpec market) => market.Id.Value.ToString(CultureInfo.InvariantCulture);

    private static JsonNode? Number(ExactInt value) => JsonNode.Parse(value.ToString());

    private static object Describe(Story story) => new
    {
        status = story.Status,
        reason = story.Status == "removed" ? JsonNamingPolicy.SnakeCaseUpper.ConvertName(story.Reason.ToString()) : null,
        filled = story.Status == "rejected" ? 0 : story.Filled.Value,
        stored = story.IsStored,
    };

    private object Describe(SubaccountId id) => new
    {
        usdc = Number(_engine.GetUsdc(id)),
        positions = _genesis.Markets.ToDictionary(Key, market => Number(_engine.GetPosition(id, market.Id))),
    };

    private IEnumerable<UInt128[]> Levels(MarketSpec market, OrderSide side) =>
        _engine.GetLevels(market.Id, side, int.MaxValue).Select(level => new[] { level.Price.Value, level.Size });

    private ChainError? Place(JsonNode body)
    {
        var order = ScenarioInput.ReadOrder(body);
        _labels.Add((string)body["label"]!, order);
        _stories.Add(order, new() { Filled = _engine.GetFilled(order.Id) });
        var error = _engine.Place(order);
        if (error is not null)
        {
            _stories[order].Status = "rejected";
        }

        return error;
    }

    private ChainError? Commit(JsonNode body)
    {
        foreach (var (market, price) in body["prices"]?.AsObject() ?? [])
        {
            _engine.SetOraclePrice(ScenarioInput.ReadMarketId(market), (ulong)price!);
        }

        for (var left = (int?)body["count"] ?? 1; left > 0; left--)
        {
            _engine.CommitBlock(_engine.Time + ((long?)body["seconds"] ?? 1));
        }

        return null;
    }

    private void Observe(EngineEvent happened)
    {
        switch (happened)
        {
            case OrderRested(var order):
                _stories[order].Status = "open";
                break;
            case OrdersMatched(var fill):
                AddFill(fill.Maker, fill.Size);
                AddFill(fill.Taker, fill.Size);
                break;
            case OrderRemoved(var order, var reason):
                _stories[order].Remove(reason);
                break;
            case OrderStored(var order):
                _stories[order].IsStored = true;
                break;
            case OrderDeleted(var order, var reason):
                _stories[order].IsStored = false;
                _stories[order].Remove(reason);
                break;
            case PlacementFailed(var order, var error):
                _stories[order].Status = "rejected";
                _failed.Add(error.Name);
                break;
            case CancellationFailed(_, var error):
                _failed.Add(error.Name);
                break;
        }
    }

    private void AddFill(Order order, Quantums size)
    {
        var story = _stories[order];
        story.Filled += size;
        story.Status = story.Filled == order.Size ? "filled" : "open";
    }

    private sealed class Story
    {
        public string Status { get; set; } = "pending";

        public RemovalReason Reason { get; private set; }

        public Quantums Filled { get; set; }

        public bool IsStored { get; set; }

        public void Remove(RemovalReason? reason)
        {
            if (reason is { } cause)
            {
                Status = "removed";
                Reason = cause;
            }
        }
    }
}
