using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Looks up the orders of one request, sparing the exchange's limit on queries. A look-up that fails costs no other its answer.</summary>
internal sealed class OrderSearch(OrderServices services, long nonce)
{
    private const int LookUpsAtOnce = 8;

    private int _probes;

    /// <summary>Looks up one order, another each time. Finding it shows that the request ran, and only then are the rest looked up.</summary>
    public async Task<(List<OrderReport> Found, bool IsComplete)> ProbeAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        var probed = orders[_probes++ % orders.Count];
        var probe = await LookUpAsync([probed], cancellationToken).ConfigureAwait(false);
        if (probe.Found.Count == 0)
        {
            return probe;
        }

        var (found, isComplete) = await LookUpAsync(orders.Where(order => order != probed), cancellationToken).ConfigureAwait(false);
        return ([.. probe.Found, .. found], isComplete);
    }

    /// <summary>Looks up every order, but stops asking after a failure. Complete means that each one got an answer.</summary>
    public async Task<(List<OrderReport> Found, bool IsComplete)> LookUpAsync(IEnumerable<SentOrder> orders, CancellationToken cancellationToken)
    {
        var found = new List<OrderReport>();
        foreach (var group in orders.Chunk(LookUpsAtOnce))
        {
            var answers = await Task.WhenAll(group.Select(order => AskAsync(order, cancellationToken))).ConfigureAwait(false);
            found.AddRange(answers.Select(answer => answer.Report).OfType<OrderReport>());
            if (answers.Any(answer => !answer.WasAnswered))
            {
                return (found, false);
            }
        }

        return (found, true);
    }

    private async Task<(OrderReport? Report, bool WasAnswered)> AskAsync(SentOrder order, CancellationToken cancellationToken)
    {
        try
        {
            return (await services.Info.GetOrderAsync(order, cancellationToken).ConfigureAwait(false), true);
        }
        catch (HttpRequestException exception)
        {
            services.Logger.SettlingHindered(nonce, exception.Message);
            return (null, false);
        }
    }
}
