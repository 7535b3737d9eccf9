using TradingConnectors.Engine;

namespace TradingConnectors.Cli;

/// <summary>Reads placements and cancels. A number only has to fit its field on the chain; whether it is allowed is for the engine.</summary>
internal sealed class MessageReader(MarketNames markets, SubaccountNames subaccounts)
{
    private static readonly string[] IdKeys = ["subaccount", "clientId", "market", "kind"];
    private static readonly string[] CancelKeys = ["label", .. IdKeys, "goodTilBlock", "goodTilBlockTime"];
    private static readonly string[] PlaceKeys =
        [.. CancelKeys, "side", "quantums", "subticks", "timeInForce", "reduceOnly", "condition", "triggerSubticks", "twap"];

    private readonly NameTable<OrderId> _labels = new("earlier label");

    public PlaceStep ReadPlace(InputValue value)
    {
        var place = value.AsObject(PlaceKeys);
        var label = place.Required("label");
        var order = ReadOrder(place);
        return _labels.TryAdd(label.AsString(), order.Id)
            ? new(label.Text, order)
            : throw label.Refuse($"an earlier order has the label {UserText.Quote(label.Text)}");
    }

    public CancelStep ReadCancel(InputValue value)
    {
        var cancel = value.AsObject(CancelKeys);
        var label = cancel.Optional("label");
        if ((label is null) == IdKeys.All(key => cancel.Optional(key) is null))
        {
            throw value.Refuse("a cancel names its order either by \"label\", or by \"subaccount\", \"clientId\", \"market\" and \"kind\"");
        }

        return new(new Cancellation(label?.AsName(_labels) ?? ReadId(cancel), ReadGoodTilBlock(cancel), ReadGoodTilTime(cancel)));
    }

    public BatchCancelStep ReadBatchCancel(InputValue value)
    {
        var batch = value.AsObject("subaccount", "batches", "goodTilBlock");
        return new(new BatchCancellation(subaccounts.Read(batch.Required("subaccount")), batch.Required("batches").AsList(ReadGroup), ReadGoodTilBlock(batch)));
    }

    private static BlockHeight ReadGoodTilBlock(InputObject message) => new(message.Optional("goodTilBlock")?.AsInteger<uint>() ?? 0);

    private static BlockTime ReadGoodTilTime(InputObject message) => new(message.Optional("goodTilBlockTime")?.AsInteger<uint>() ?? 0);

    private static TwapParameters ReadTwap(InputValue value)
    {
        var twap = value.AsObject("duration", "interval", "priceTolerancePpm");
        return new(
            twap.Required("duration").AsInteger<uint>(),
            twap.Required("interval").AsInteger<uint>(),
            twap.Defaulted("priceTolerancePpm")?.AsInteger<uint>() ?? 0);
    }

    private Order ReadOrder(InputObject place) => new()
    {
        Id = ReadId(place),
        Side = place.Required("side").AsName(Vocabulary.Sides),
        Size = new(place.Required("quantums").AsInteger<ulong>()),
        Price = new(place.Required("subticks").AsInteger<ulong>()),
        GoodTilBlock = ReadGoodTilBlock(place),
        GoodTilBlockTime = ReadGoodTilTime(place),
        TimeInForce = place.Optional("timeInForce")?.AsName(Vocabulary.TimesInForce) ?? TimeInForce.None,
        ReduceOnly = place.Optional("reduceOnly")?.AsBoolean() ?? false,
        Condition = place.Optional("condition")?.AsName(Vocabulary.Conditions) ?? ConditionType.None,
        Trigger = new(place.Optional("triggerSubticks")?.AsInteger<ulong>() ?? 0),
        Twap = place.Optional("twap") is { } twap ? ReadTwap(twap) : null,
    };

    private OrderId ReadId(InputObject message) => new(
        subaccounts.Read(message.Required("subaccount")),
        message.Required("clientId").AsInteger<uint>(),
        message.Optional("kind")?.AsName(Vocabulary.Kinds) ?? OrderKind.ShortTerm,
        markets.Read(message.Required("market")));

    private CancelGroup ReadGroup(InputValue value)
    {
        var group = value.AsObject("market", "clientIds");
        return new(markets.Read(group.Required("market")), group.Required("clientIds").AsList(id => id.AsInteger<uint>()));
    }
}
