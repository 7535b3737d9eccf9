namespace TradingConnectors.Workers;

/// <summary>Reads the state that a connector without a journal's past starts from.</summary>
internal sealed class BaselineReader(StateGate gate, Venue venue, StartSteps steps, DataAge ages)
{
    private const int MaxReads = 3;

    /// <summary>Returns the stream's epoch during the read.</summary>
    public async Task<int> ReadAsync()
    {
        for (var reads = 1; ; reads++)
        {
            var epoch = gate.Update(state => state.BeginBaseline());

            // The orders are listed before the account is read, so what they have executed is never counted again after
            // the baseline. It is exact if a second listing shows that nothing traded meanwhile.
            var openOrders = await ListAsync();
            var account = await steps.ReadAsync("read the account", venue.GetAccountAsync);
            if (reads < MaxReads && openOrders.Count > 0 && Progress(openOrders).Except(Progress(await ListAsync())).Any())
            {
                continue;
            }

            var trueAt = ages.TrueAt(account.Timestamp);
            var fills = await steps.ReadAsync("read the fills", token => venue.GetFillsAsync(account.Timestamp, token));
            gate.Update(state => state.SetBaseline(account, trueAt, openOrders, fills));
            return epoch;
        }
    }

    private static IEnumerable<(ExchangeOrderId?, decimal?)> Progress(IReadOnlyList<OrderReport> orders) => orders.Select(order => (order.ExchangeOrderId, order.RemainingAmount));

    private Task<IReadOnlyList<OrderReport>> ListAsync() => steps.ReadAsync("read the open orders", venue.GetOpenOrdersAsync);
}
