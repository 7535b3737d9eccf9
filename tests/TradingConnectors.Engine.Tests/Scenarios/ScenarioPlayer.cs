using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TradingConnectors.Engine.Tests;

/// <summary>Plays a scenario's steps, and describes the state after each.</summary>
internal sealed class ScenarioPlayer
{
    private readonly Genesis _genesis;
    private readonly MatchingEngine _engine;
    private readonly Dictionary<string, Order> _labels = [];
    private readonly OrderStories _stories = new();

    public ScenarioPlayer(JsonNode genesis)
    {
        _genesis = ScenarioInput.ReadGenesis(genesis);
        _engine = new(_genesis, _stories.Observe);
    }

    public JsonNode Play(JsonNode step)
    {
        _stories.Failed.Clear();
        var (verb, body) = step.AsObject().Single(pair => pair.Key != "expect");
        var error = verb switch
        {
            "place" => Place(body!),
            "cancel" => _engine.Cancel(ScenarioInput.ReadCancel(body!, (string?)body!["label"] is { } label ? _labels[label].Id : null)),
            "batchCancel" => _engine.Cancel(ScenarioInput.ReadBatch(body!)),
            "block" => Commit(body!),
            "restart" => Restart(),
            _ => throw new InvalidDataException($"There is no step called {verb}."),
        };

        return JsonSerializer.SerializeToNode(new
        {
            result = error?.Name ?? "ok",
            height = _engine.Height.Value,
            time = _engine.Time.Seconds,
            failed = _stories.Failed,
            orders = _labels.ToDictionary(pair => pair.Key, pair => Describe(pair.Value)),
            subaccounts = _genesis.Subaccounts.ToDictionary(each => $"{each.Id.Owner}/{each.Id.Number}", each => Describe(each.Id)),
            books = _genesis.Markets.ToDictionary(Key, market => new { bids = Levels(market, OrderSide.Buy), asks = Levels(market, OrderSide.Sell) }),
        })!;
    }

    private static string Key(MarketSpec market) => market.Id.Value.ToString(CultureInfo.InvariantCulture);

    private static JsonNode? Number(ExactInt value) => JsonNode.Parse(value.ToString());

    private static object Describe(TwapProgress progress) => new
    {
        remainingLegs = progress.RemainingLegs,
        remainingQuantums = progress.RemainingQuantums.Value,
        suborder = progress.Suborder is { } leg ? new { quantums = leg.Size.Value, subticks = leg.Price.Value, goodTilBlockTime = leg.GoodTilBlockTime.Seconds } : null,
    };

    private object Describe(Order order)
    {
        var story = _stories[order];
        var stored = _engine.FindStored(order.Id) is { } found && ReferenceEquals(found.Order, order) ? found : null;
        return new
        {
            status = story.Status,
            reason = story.Status == "removed" ? JsonNamingPolicy.SnakeCaseUpper.ConvertName(story.Reason.ToString()) : null,
            filled = story.Status == "rejected" ? 0 : story.Filled.Value,
            stored = stored is not null,
            twap = stored?.Twap is { } progress ? Describe(progress) : null,
        };
    }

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
        _stories.Begin(order, order.Id.IsShortTerm ? _engine.GetFilled(order.Id) : default);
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

        foreach (var (market, status) in body["status"]?.AsObject() ?? [])
        {
            _engine.SetStatus(ScenarioInput.ReadMarketId(market), ScenarioInput.ReadStatus(status));
        }

        for (var left = (int?)body["count"] ?? 1; left > 0; left--)
        {
            _engine.CommitBlock(_engine.Time + ((long?)body["seconds"] ?? 1));
            _stories.CatchUp(_engine);
        }

        return null;
    }

    private ChainError? Restart()
    {
        _engine.Restart();
        return null;
    }
}
