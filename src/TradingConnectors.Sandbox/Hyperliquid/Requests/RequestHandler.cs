using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Answers info requests and actions, within the weight that one IP address has. On loopback all clients share it.</summary>
internal sealed class RequestHandler(Exchange exchange, StaleCopy<InfoReplica> lagging, Action onActed)
{
    private const int WeightPerMinute = 1200;
    private const int OrdersPerWeight = 40;

    private readonly MinuteBudget _weight = new(WeightPerMinute, exchange.State.Options.RateLimits);
    private readonly InfoAnswers _info = new(exchange.State);

    private long Now => exchange.State.Now;

    public Answer Info(JsonInput request) => Guarded(() =>
    {
        var type = request["type"].Text();
        if (!_weight.TrySpend(WeightOf(type), Now))
        {
            return Answer.TooManyRequests;
        }

        var body = (lagging.At(Now) is { } replica && replica.Serves(type, request) ? replica.Answers : _info).Answer(type, request);
        _weight.Charge(body is JsonArray rows && RowsPerWeight(type) is { } perWeight ? rows.Count / perWeight : 0, Now);
        return Answer.Ok(body);
    });

    public Answer Act(JsonInput request) => Guarded(() =>
    {
        var envelope = Envelope.Read(request);
        if (!_weight.TrySpend(1 + (envelope.Action.Length / OrdersPerWeight), Now))
        {
            return Answer.TooManyRequests;
        }

        var result = envelope.Recover() is { } signed ? exchange.Execute(signed) : new ActionResult.Refused("Unable to recover signer.");
        onActed();
        return Answer.Ok(ResultShapes.Of(result));
    });

    private static int WeightOf(string type) => type switch
    {
        "l2Book" or "allMids" or "clearinghouseState" or "orderStatus" or "spotClearinghouseState" or "exchangeStatus" => 2,
        "userRole" => 60,
        _ => 20,
    };

    private static int? RowsPerWeight(string type) => type switch
    {
        "candleSnapshot" => 60,
        "userFills" or "userFillsByTime" or "userTwapSliceFills" or "userTwapSliceFillsByTime" or "twapHistory" or "historicalOrders"
            or "recentTrades" or "fundingHistory" or "userFunding" or "userNonFundingLedgerUpdates" => 20,
        _ => null,
    };

    private Answer Guarded(Func<Answer> answer)
    {
        lagging.Consider(Now);
        try
        {
            return answer();
        }
        catch (MalformedRequestException)
        {
            return Answer.Malformed;
        }
        catch (UnknownNameException)
        {
            return Answer.UnknownName;
        }
    }
}
