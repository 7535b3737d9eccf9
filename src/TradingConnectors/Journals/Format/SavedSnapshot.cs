using System.Text.Json.Serialization;

namespace TradingConnectors.Journals;

/// <summary>An order as an event showed it.</summary>
internal sealed record SavedSnapshot(ClientOrderId Id, OrderRequest Terms, DateTimeOffset CreatedAt, OrderState State)
{
    public ExchangeOrderId? ExchangeId { get; init; }

    public ClientOrderId? EntryId { get; init; }

    public bool IsExternal { get; init; }

    public bool IsUnconfirmed { get; init; }

    public bool IsUntriggered { get; init; }

    public decimal Executed { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public decimal MissingFills { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public decimal WrittenDown { get; init; }

    public decimal? AveragePrice { get; init; }

    public EndReason? EndReason { get; init; }

    public string? EndMessage { get; init; }

    public static SavedSnapshot Of(InFlightOrder order) => new(order.ClientOrderId, order.Terms, order.CreatedAt, order.State)
    {
        ExchangeId = order.ExchangeOrderId,
        EntryId = order.EntryId,
        IsExternal = order.IsExternal,
        IsUnconfirmed = order.IsUnconfirmed,
        IsUntriggered = order.IsUntriggered,
        Executed = order.ExecutedAmount,
        MissingFills = order.MissingFillAmount,
        WrittenDown = order.WrittenDownAmount,
        AveragePrice = order.AveragePrice,
        EndReason = order.EndReason,
        EndMessage = order.EndMessage,
    };

    public InFlightOrder Build() => new(Terms)
    {
        ClientOrderId = Id,
        CreatedAt = CreatedAt,
        State = State,
        ExchangeOrderId = ExchangeId,
        EntryId = EntryId,
        IsExternal = IsExternal,
        IsUnconfirmed = IsUnconfirmed,
        IsUntriggered = IsUntriggered,
        ExecutedAmount = Executed,
        MissingFillAmount = MissingFills,
        WrittenDownAmount = WrittenDown,
        AveragePrice = AveragePrice,
        EndReason = EndReason,
        EndMessage = EndMessage,
    };
}
