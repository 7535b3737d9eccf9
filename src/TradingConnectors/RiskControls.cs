namespace TradingConnectors;

/// <summary>A connector's kill switch, order check and budget query. All members are thread-safe.</summary>
public sealed class RiskControls
{
    // A cancelled short-term order on a chain lasts for up to 40 blocks.
    private static readonly CancelOptions UntilEnded = new() { WaitForEnd = true, Timeout = TimeSpan.FromMinutes(1) };

    private readonly StateGate _gate;
    private readonly CancelSender _cancels;
    private readonly BudgetQuery _budgets;
    private readonly MarketDirectory _markets;

    internal RiskControls(StateGate gate, CancelSender cancels, BudgetQuery budgets, MarketDirectory markets)
    {
        (_gate, _cancels, _budgets, _markets) = (gate, cancels, budgets, markets);
    }

    /// <summary>Where the kill switch stands.</summary>
    public TradingMode Mode => _gate.Read(state => state.Risk.Mode);

    /// <summary>Halts, and waits for at most a minute until the account's orders have ended.</summary>
    public Task<IReadOnlyList<CancelResult>> HaltAsync() => HaltAsync(UntilEnded, CancellationToken.None);

    /// <summary>
    /// Refuses every order from the moment of the call, fails the unsent ones, and cancels all others, with stop-losses and
    /// external orders. Positions stay open. The token ends only the wait.
    /// </summary>
    /// <returns>A result for each order that had not ended.</returns>
    public Task<IReadOnlyList<CancelResult>> HaltAsync(CancelOptions options, CancellationToken cancellationToken) =>
        RestrictAsync(TradingMode.Halted, options, cancellationToken);

    /// <summary>Goes to reduce-only mode, and waits for at most a minute until the orders that it cancels have ended.</summary>
    public Task<IReadOnlyList<CancelResult>> ReduceOnlyAsync() => ReduceOnlyAsync(UntilEnded, CancellationToken.None);

    /// <summary>Like a halt, except that reduce-only orders and spot sells stay, and new ones go out. After a halt, it lets those go out again.</summary>
    /// <returns>A result for each order that it cancels.</returns>
    public Task<IReadOnlyList<CancelResult>> ReduceOnlyAsync(CancelOptions options, CancellationToken cancellationToken) =>
        RestrictAsync(TradingMode.ReduceOnly, options, cancellationToken);

    /// <summary>Lets orders go out again, within the limits. Cancels that are under way go on. If a loss limit was reached, the loss counts afresh from now.</summary>
    public void Resume() => _gate.Update(state => state.LossLimits.Resume());

    /// <summary>
    /// Says, without I/O and without placing it, whether an order would be sent now: it is held to the trading rules, the venue's
    /// features, readiness and the risk limits. A rule that needs a price is applied only if the pair's book or mark price is watched.
    /// For whether the account can afford it, see <see cref="GetBudgetAsync(IReadOnlyList{OrderRequest})"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The request's own client order id is in use, or its tag is too long.</exception>
    public OrderCheck Check(OrderRequest request)
    {
        var rounded = _markets.Check(request);
        var refusal = _gate.Update(state => state.Admission.Check(Priced(rounded, state)));

        // The price that rounding gives a market order is not the caller's. One that the caller gave stays, so that the request stays refused.
        return new OrderCheck(request.Price is null ? rounded.Terms with { Price = null } : rounded.Terms, refusal);
    }

    /// <summary>
    /// Fails an order without sending it, for a check of your own. It is tracked, and raises an <see cref="OrderFailed"/> with this
    /// reason and message, like an order that the connector has refused.
    /// </summary>
    /// <exception cref="ArgumentException">The request's own client order id is in use, its tag is too long, or the reason or the message is not valid.</exception>
    public ClientOrderId Refuse(OrderRequest request, EndReason reason, string message)
    {
        if (!Enum.IsDefined(reason))
        {
            throw new ArgumentException("The reason is not a defined value.", nameof(reason));
        }

        var (rounded, refusal) = (_markets.Check(request), new Refusal(reason, message));
        return _gate.Update(state => state.Admission.Refuse(rounded, refusal));
    }

    /// <summary>Says which of some orders the account can afford in full.</summary>
    /// <inheritdoc cref="GetBudgetAsync(IReadOnlyList{OrderRequest}, BudgetOptions, CancellationToken)"/>
    public Task<IReadOnlyList<OrderBudget>> GetBudgetAsync(IReadOnlyList<OrderRequest> requests) => GetBudgetAsync(requests, new BudgetOptions(), CancellationToken.None);

    /// <summary>
    /// Says how much of each order the account can afford, if it is to fill beside the open orders and those before it in the list.
    /// It reads the account from the exchange. It is advice: it reserves nothing, and does not apply the risk limits.
    /// </summary>
    /// <returns>A budget for each request, in the same order.</returns>
    /// <exception cref="ConnectorException">The account, a margin or a mark price could not be read.</exception>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public Task<IReadOnlyList<OrderBudget>> GetBudgetAsync(IReadOnlyList<OrderRequest> requests, BudgetOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(requests);
        ArgumentNullException.ThrowIfNull(options);
        _gate.Update(state => state.Readiness.RequireStarted());
        return _budgets.RunAsync([.. requests], options, cancellationToken);
    }

    // A market order is held to the minimum value and the price limits at the price that it would be sent with.
    private static CheckedRequest Priced(CheckedRequest request, ConnectorState state)
    {
        var (terms, pair) = (request.Terms, request.Terms.TradingPair);
        if (request.Refusal is not null || !terms.IsPricedWhenSent || state.Rules.Markets.Find(pair) is not { } rule)
        {
            return request;
        }

        var book = state.Books.Find(pair);
        if (((terms.Side == Side.Buy ? book?.BestAsk : book?.BestBid) ?? state.Risk.FindMark(pair)) is not { } best)
        {
            return request;
        }

        var priced = OrderRules.PricedFrom(best, terms, rule);
        return new(state.Risk.WithinBand(priced, best, rule), OrderRules.CheckValue(priced, rule));
    }

    private Task<IReadOnlyList<CancelResult>> RestrictAsync(TradingMode mode, CancelOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(options);
        var forbidden = _gate.Update(state =>
        {
            state.Risk.Switch(mode);
            return state.Cancels.RequestForbidden();
        });
        return _cancels.WaitAsync(forbidden, options, cancellationToken);
    }
}
