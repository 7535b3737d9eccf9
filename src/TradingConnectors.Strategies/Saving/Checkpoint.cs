using System.Text.Json;
using System.Text.Json.Serialization;

namespace TradingConnectors.Strategies;

/// <summary>The stored format: all that a strategy needs to go on, as it stood between two callbacks.</summary>
internal sealed record Checkpoint(int Version, List<SavedConnector> Connectors, JsonElement? State = null)
{
    public const int CurrentVersion = 1;
}

/// <summary>The view of one connector, as of the event with that sequence number.</summary>
internal sealed record SavedConnector(
    string Name, string StreamId, long Sequence, List<SavedOrder> Orders, List<SavedPosition> Positions, List<SavedBalance> Balances, List<SavedCandle> Candles)
{
    public static SavedConnector Of(StrategyConnector connector) => new(
        connector.Name,
        connector.Live.StreamId,
        connector.View.Sequence,
        [.. connector.View.Orders.Select(SavedOrder.Of)],
        [.. connector.View.Positions.Select(position => new SavedPosition(position.TradingPair, position.Amount, position.EntryPrice))],
        [.. connector.View.Balances.Select(balance => new SavedBalance(balance.Asset, balance.Total, balance.Available))],
        connector.Feeds.Candles.Save());

    public void RestoreInto(AccountView view) => view.Reset(
        Sequence,
        Orders.Select(order => order.Restore()),
        Positions.Select(position => new Position { TradingPair = position.TradingPair, Amount = position.Amount, EntryPrice = position.EntryPrice }),
        Balances.Select(balance => new Balance { Asset = balance.Asset, Total = balance.Total, Available = balance.Available }));
}

internal sealed record SavedOrder(
    ClientOrderId Id, OrderRequest Request, OrderState State, decimal Executed, decimal Remaining,
    ClientOrderId? EntryId = null, DateTimeOffset? PlacedAt = null, PendingChange? Change = null)
{
    public static SavedOrder Of(StrategyOrder order) =>
        new(order.ClientOrderId, order.Request, order.State, order.ExecutedAmount, order.RemainingAmount, order.EntryId, order.PlacedAt, order.Change);

    public StrategyOrder Restore() =>
        new(Id, Request) { State = State, ExecutedAmount = Executed, RemainingAmount = Remaining, EntryId = EntryId, PlacedAt = PlacedAt, Change = Change };
}

internal sealed record SavedPosition(string TradingPair, decimal Amount, decimal EntryPrice);

internal sealed record SavedBalance(string Asset, decimal Total, decimal Available);

/// <summary>The last candle of a series that the strategy has handled.</summary>
internal sealed record SavedCandle(string TradingPair, TimeSpan Interval, DateTimeOffset OpenTime);

[JsonSourceGenerationOptions(
    Converters = [typeof(ClientOrderIdConverter)],
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    MaxDepth = 2 * StateJson.MaxDepth,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    UseStringEnumConverter = true)]
[JsonSerializable(typeof(Checkpoint))]
internal sealed partial class CheckpointJson : JsonSerializerContext;
