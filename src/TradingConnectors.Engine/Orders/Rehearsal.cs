namespace TradingConnectors.Engine;

/// <summary>
/// Finds out whether every message of a transaction would pass in this block, and leaves state as it was. Open orders
/// reserve no collateral, so a message affects later ones only by which orders are stored, and how many.
/// </summary>
internal sealed class Rehearsal(ChainState state, StatefulChecks checks)
{
    private readonly Dictionary<OrderId, bool> _isStored = [];
    private readonly List<(Subaccount Owner, int Change)> _counted = [];

    public TransactionFailed? Run(IReadOnlyList<StatefulMessage> transaction)
    {
        var failure = transaction
            .Select((message, index) => Try(message) is { } error ? new TransactionFailed(transaction, index, error) : null)
            .FirstOrDefault(each => each is not null);
        foreach (var (owner, change) in _counted)
        {
            owner.StoredOrders -= change;
        }

        return failure;
    }

    private ChainError? Try(StatefulMessage message)
    {
        var record = state.FindRecord(message.Id)!;
        return message.Placement is { } order ? TryPlace(record, order) : TryCancel(record);
    }

    private ChainError? TryPlace(OrderRecord record, Order order)
    {
        record.Pending = null;
        var error = checks.CheckInBlock(state.GetMarket(order.Id.Market), record.Owner, order);
        record.Pending = order;
        Note(record, isStored: true);
        return error;
    }

    private ChainError? TryCancel(OrderRecord record)
    {
        if (!_isStored.GetValueOrDefault(record.Id, record.Stored is not null))
        {
            return checks.WhyNotStored(record.Id);
        }

        if (record.Twap?.Suborder is { } suborder)
        {
            _isStored[suborder.Id] = false;
        }

        Note(record, isStored: false);
        return null;
    }

    private void Note(OrderRecord record, bool isStored)
    {
        _isStored[record.Id] = isStored;
        if (record.Id.Kind != OrderKind.TwapSuborder)
        {
            var change = isStored ? 1 : -1;
            record.Owner.StoredOrders += change;
            _counted.Add((record.Owner, change));
        }
    }
}
