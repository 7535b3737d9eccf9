using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Hands the orders and cancels of authenticated transactions to the engine, and adds what a node tells its indexer about them.</summary>
internal sealed class OrderGateway(MatchingEngine engine, List<EngineEvent> events)
{
    private readonly Dictionary<IReadOnlyList<StatefulMessage>, Transaction> _submitted = new(ReferenceEqualityComparer.Instance);
    private int _storedOrders = engine.GetStoredOrders().Count;

    public NodeError? Send(Transaction transaction) => NodeError.Of(transaction.Messages[0] switch
    {
        PlaceMessage { IsShortTerm: true } place => Place(place.Order),
        CancelMessage { IsShortTerm: true } cancel => Announce(engine.Cancel(cancel.Cancel), [cancel.Cancel.Id]),
        BatchCancelMessage batch => Announce(engine.Cancel(batch.Batch), CancelledBy(batch)),
        _ => Submit(transaction),
    });

    /// <summary>Reads a block's events, and returns the transactions that failed in it.</summary>
    public Dictionary<Transaction, NodeError> ReadBlock(IEnumerable<EngineEvent> block)
    {
        var failures = new Dictionary<Transaction, NodeError>();
        foreach (var each in block)
        {
            _storedOrders += each switch { OrderStored => 1, OrderDeleted => -1, _ => 0 };
            if (each is TransactionFailed failed)
            {
                failures.Add(_submitted[failed.Transaction], NodeError.Of(failed.Error)!.InMessage(failed.Index));
            }
        }

        _submitted.Clear();
        return failures;
    }

    // A post-only order is announced before it meets the book, so one that would cross is also announced as removed.
    private ChainError? Place(Order order)
    {
        var first = events.Count;
        var error = engine.Place(order);
        var wouldCross = error == ChainError.PostOnlyWouldCrossMakerOrder;
        if (error is null || wouldCross)
        {
            var replaced = events.ElementAtOrDefault(first) is OrderRemoved { Reason: RemovalReason.Replaced };
            events.Insert(replaced ? first + 1 : first, new OrderAdmitted(order));
        }

        if (wouldCross)
        {
            events.Add(new OrderRemoved(order, RemovalReason.PostOnlyWouldCrossMakerOrder));
        }

        return error;
    }

    private ChainError? Announce(ChainError? error, IEnumerable<OrderId> cancelled)
    {
        events.AddRange(error is null ? cancelled.Where(id => engine.FindMarket(id.Market) is not null).Select(id => new CancelAdmitted(id)) : []);
        return error;
    }

    // One unknown market voids the whole batch, though it is admitted.
    private IEnumerable<OrderId> CancelledBy(BatchCancelMessage message) => message.Markets.All(market => engine.FindMarket(market) is not null) ? message.Ids : [];

    private ChainError? Submit(Transaction transaction)
    {
        List<StatefulMessage> messages = [.. transaction.Messages.Select(message =>
            message is PlaceMessage place ? StatefulMessage.Of(place.Order) : StatefulMessage.Of(((CancelMessage)message).Cancel))];
        var isFull = _storedOrders >= NodeLimits.StoredOrders && messages.Exists(message => message.Placement is not null);
        var error = isFull ? ChainError.OrderWouldExceedMaxOpenOrdersEquityTierLimit : engine.Submit(messages);
        if (error is null)
        {
            _submitted.Add(messages, transaction);
        }

        return error;
    }
}
