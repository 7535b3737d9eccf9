namespace TradingConnectors.Journals;

/// <summary>All that is needed to raise an event again as it was. Its public JSON leaves out most of the order.</summary>
internal sealed record SavedEvent(string Type, string Connector)
{
    public SavedSnapshot? Order { get; init; }

    public FillReport? Fill { get; init; }

    public FundingReport? Funding { get; init; }

    public Position? Position { get; init; }

    public Balance? Balance { get; init; }

    public EndReason Reason { get; init; }

    public string? Message { get; init; }

    public bool IsReady { get; init; }

    /// <summary>Version 1 lacks it: there a fill was late if its order showed as done.</summary>
    public bool? IsLate { get; init; }

    public SavedFeed? Feed { get; init; }

    public bool? IsCorrection { get; init; }

    public static SavedEvent Of(ConnectorEvent raised)
    {
        var saved = new SavedEvent(raised.TypeCode, raised.ConnectorName) { Order = raised is OrderEvent about ? SavedSnapshot.Of(about.Order) : null };
        return raised switch
        {
            OrderCreated or OrderTriggered or OrderModified or OrderCompleted or OrderCancelled or OrderFailed => saved,
            OrderFilled filled => saved with { Fill = filled.Report, IsLate = filled.IsLate, Position = filled.Position },
            OrderUnconfirmed unconfirmed => saved with { Message = unconfirmed.Message },
            OrderCancelRefused refused => saved with { Message = refused.Message },
            OrderModifyRefused refused => saved with { Reason = refused.Reason, Message = refused.Message },
            ExternalFill filled => saved with { Fill = filled.Report, Position = filled.Position },
            FundingPaid paid => saved with { Funding = paid.Report },
            PositionChanged changed => saved with { Position = changed.Position, IsCorrection = changed.IsCorrection ? true : null },
            BalanceChanged changed => saved with { Balance = changed.Balance },
            ConnectionChanged changed => saved with { IsReady = changed.IsReady, Message = changed.Message },
            FeedChanged changed => saved with { Feed = new(changed.Feed.Kind, changed.IsStale, changed.Feed.TradingPair), Message = changed.Message },
            LossLimitReached reached => saved with { Message = reached.Message },
            _ => throw new NotSupportedException($"The journal has no form for {raised.TypeCode}."),
        };
    }

    public ConnectorEvent Build() => (this, Order?.Build()) switch
    {
        ({ Type: "ORDER_CREATED" }, { } order) => new OrderCreated(order),
        ({ Type: "ORDER_TRIGGERED" }, { } order) => new OrderTriggered(order),
        ({ Type: "ORDER_MODIFIED" }, { } order) => new OrderModified(order),
        ({ Type: "ORDER_COMPLETED" }, { } order) => new OrderCompleted(order),
        ({ Type: "ORDER_CANCELLED" }, { } order) => new OrderCancelled(order),
        ({ Type: "ORDER_FAILED" }, { } order) => new OrderFailed(order),
        ({ Type: "ORDER_FILLED", Fill: { } fill }, { } order) => new OrderFilled(order, fill, IsLate ?? order.IsDone, Position),
        ({ Type: "ORDER_UNCONFIRMED", Message: { } message }, { } order) => new OrderUnconfirmed(order, message),
        ({ Type: "ORDER_CANCEL_REFUSED", Message: { } message }, { } order) => new OrderCancelRefused(order, message),
        ({ Type: "ORDER_MODIFY_REFUSED", Message: { Length: > 0 } message }, { } order) => new OrderModifyRefused(order, new Refusal(Reason, message)),
        ({ Type: "EXTERNAL_FILL", Fill: { } fill }, _) => new ExternalFill(fill, Position),
        ({ Type: "FUNDING_PAID", Funding: { } payment }, _) => new FundingPaid(payment),
        ({ Type: "POSITION_CHANGED", Position: { } position }, _) => new PositionChanged(position, IsCorrection == true),
        ({ Type: "BALANCE_CHANGED", Balance: { } balance }, _) => new BalanceChanged(balance),
        ({ Type: "CONNECTION_CHANGED", Message: { } message }, _) => new ConnectionChanged(IsReady, message),
        ({ Type: "FEED_CHANGED", Feed: { } feed, Message: { } message }, _) => new FeedChanged(new Feed(feed.Kind, feed.TradingPair), feed.IsStale, message),
        ({ Type: "LOSS_LIMIT_REACHED", Message: { } message }, _) => new LossLimitReached(message),
        _ => throw new InvalidDataException("an event is incomplete, or of no known type."),
    };
}

internal sealed record SavedFeed(MarketDataKind Kind, bool IsStale, string? TradingPair = null);
