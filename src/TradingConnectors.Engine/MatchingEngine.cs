using System.Text.Json;

namespace TradingConnectors.Engine;

/// <summary>
/// A dYdX-v4-style chain with one validator, as a deterministic state machine with no clock, thread or I/O.
/// It is not thread-safe. A message that the chain would refuse gets its <see cref="ChainError"/>, and null means
/// that it was admitted; exceptions are for misuse.
/// </summary>
internal sealed class MatchingEngine
{
    private static readonly Holdings Nothing = new();

    private Chain _chain;

    /// <param name="genesis">The starting state.</param>
    /// <param name="onEvent">Runs in the middle of a change, so it must neither throw nor call the engine.</param>
    /// <param name="optional">The further events to raise.</param>
    /// <exception cref="ArgumentException">The genesis is not valid.</exception>
    public MatchingEngine(Genesis genesis, Action<EngineEvent> onEvent, OptionalEvents optional = OptionalEvents.None)
    {
        genesis.Validate(ChainLimits.MaxGenesisHeight);
        _chain = new Snapshot(genesis).RestoreBalances(onEvent, new(optional));
    }

    private MatchingEngine(Chain chain)
    {
        _chain = chain;
        RebuildBook();
    }

    /// <summary>The height of the last committed block.</summary>
    public BlockHeight Height => State.Height;

    /// <summary>The time of the last committed block.</summary>
    public BlockTime Time => State.Time;

    /// <summary>Committed fees less rebates, in quote quantums.</summary>
    public ExactInt FeesCollected => State.Treasury.Fees;

    /// <summary>Committed quote quantums.</summary>
    public ExactInt InsuranceFund => State.Treasury.InsuranceFund;

    /// <inheritdoc cref="Treasury.FundingPool"/>
    public ExactInt FundingPool => State.Treasury.FundingPool;

    /// <summary>The equity tiers and rate limits in force.</summary>
    public OrderLimits Limits => State.Rules.Limits;

    /// <summary>The fees in force.</summary>
    public FeeRates Fees => State.Rules.Fees;

    /// <summary>Whether positions pay funding.</summary>
    public bool HasFunding => State.Rules.Funding is not null;

    /// <summary>Whether a subaccount below its maintenance margin is liquidated.</summary>
    public bool HasLiquidation => State.Rules.Liquidation is not null;

    private ChainState State => _chain.State;

    /// <summary>
    /// Starts from saved state as if after a restart, under the rules that were saved with it. The events of rebuilding
    /// the book are raised before this returns; <see cref="GetStoredOrders"/> has the instances that events will name.
    /// </summary>
    /// <exception cref="SavedStateException">The state is damaged, inconsistent or newer. No event has been raised.</exception>
    public static MatchingEngine Load(ReadOnlyMemory<byte> saved, Action<EngineEvent> onEvent, OptionalEvents optional = OptionalEvents.None)
    {
        using var document = SavedState.Parse(saved);
        return Load(document.RootElement, onEvent, optional);
    }

    /// <summary>
    /// Does the same for state that is a value within a larger document, with the fees and limits of <paramref name="rules"/> if given.
    /// Saved equity tiers are kept, unless those rules have none.
    /// </summary>
    /// <exception cref="SavedStateException">The state is damaged, inconsistent or newer. No event has been raised.</exception>
    public static MatchingEngine Load(JsonElement saved, Action<EngineEvent> onEvent, OptionalEvents optional = OptionalEvents.None, Genesis? rules = null) =>
        new(SavedState.Read(saved, onEvent, new(optional), rules));

    /// <summary>Committed state and the rules, as UTF-8 JSON. Equal states give equal bytes, and the engine does not change.</summary>
    public byte[] Save() => SavedState.ToBytes(Snapshot.Of(_chain));

    /// <summary>Writes the same as one value within a larger document.</summary>
    public void Save(Utf8JsonWriter json) => SavedState.Write(Snapshot.Of(_chain), json);

    /// <summary>A short-term order meets the book at once; a stateful one only after the block that stores it.</summary>
    public ChainError? Place(Order order)
    {
        if (StatelessChecks.Check(order) is { } malformed)
        {
            return malformed;
        }

        if (State.FindMarket(order.Id.Market) is not { } market)
        {
            return ChainError.InvalidClob;
        }

        return Finish(order.Id.IsShortTerm ? _chain.ShortTerm.Place(market, order) : _chain.Stateful.Place(market, order));
    }

    /// <summary>A short-term cancel acts at once; a stateful one in the next block, after that block's fills.</summary>
    public ChainError? Cancel(in Cancellation cancel) => Finish(
        StatelessChecks.Check(cancel)
        ?? (cancel.Id.IsShortTerm ? _chain.ShortTerm.Cancel(cancel.Id, cancel.GoodTilBlock) : _chain.Stateful.Cancel(cancel.Id, cancel.GoodTilBlockTime)));

    /// <summary>Admission says nothing about any one id in the batch.</summary>
    public ChainError? Cancel(BatchCancellation batch) => Finish(StatelessChecks.Check(batch) ?? _chain.ShortTerm.Cancel(batch));

    /// <summary>
    /// Admits stateful messages that stand or fall together, here and in their block. A failure there raises
    /// <see cref="TransactionFailed"/> with this very list, in place of the events for single messages.
    /// </summary>
    /// <exception cref="ArgumentException">The list is empty, or a message is short-term.</exception>
    public ChainError? Submit(IReadOnlyList<StatefulMessage> transaction)
    {
        Require.That(transaction.Count > 0 && !transaction.Any(message => message.Id.IsShortTerm), "A transaction", "at least one message, and only stateful ones");
        return _chain.Stateful.Submit(transaction, message => message.Placement is { } order ? Place(order) : Cancel(message.Cancel));
    }

    /// <summary>Has the next block write this price, after its fills and transactions.</summary>
    public void SetOraclePrice(MarketId market, ulong price)
    {
        ArgumentOutOfRangeException.ThrowIfZero(price);
        State.GetMarket(market).ProposedPrice = price;
    }

    /// <summary>Fixes a market's 8-hour funding rate, whatever its book and its bounds, or with null has it computed again. This is not saved.</summary>
    public void SetFundingRate(MarketId market, int? ratePpm) => State.GetMarket(market).Funding.ForcedRatePpm = ratePpm;

    /// <summary>Has the next block change the status, after its prices. One that is not allowed raises <see cref="StatusChangeFailed"/> there.</summary>
    public void SetStatus(MarketId market, MarketStatus status) => _chain.MarketUpdates.SetStatus(State.GetMarket(market), status);

    /// <summary>Has the next block list a market. Until that block is committed, the market does not exist.</summary>
    /// <exception cref="ArgumentException">The spec is not valid, or its id is taken.</exception>
    public void AddMarket(MarketSpec spec) => _chain.MarketUpdates.Add(spec);

    /// <summary>Adds quote quantums, or takes them if negative, at once and without any check. Queued matches stand.</summary>
    public void Deposit(SubaccountId id, ExactInt usdc) => _chain.Ledger.Deposit(State.GetSubaccount(id), usdc);

    /// <summary>Takes quote quantums at once, if the initial margin stays covered and no recent bankruptcy blocks withdrawals.</summary>
    public ChainError? Withdraw(SubaccountId id, ExactInt usdc)
    {
        Require.That(usdc.Sign > 0, "A withdrawal", "an amount above zero");
        return StatelessChecks.Check(id) ?? _chain.Ledger.Withdraw(State.GetSubaccount(id), usdc);
    }

    /// <summary>Commits the next block, and then places its new orders and those that traded, which may match again.</summary>
    public void CommitBlock(BlockTime time)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time.Seconds, Time.Seconds, nameof(time));
        _chain.Blocks.Run(time);
        Finish(null);
    }

    /// <summary>Drops all that is not committed, and rebuilds the book from the stored orders, which may match again.</summary>
    public void Restart()
    {
        RestartLosses.Report(_chain);
        var committed = Snapshot.Of(_chain);
        _chain = committed.RestoreBalances(State.Emit, State.Changes);
        committed.RestoreOrders(_chain);
        RebuildBook();
    }

    /// <summary>Committed quote quantums, without funding that is not yet settled.</summary>
    public ExactInt GetUsdc(SubaccountId id) => Committed(id).Usdc;

    /// <summary>Committed funding that is earned, or owed if negative, and not yet in the USDC, in millionths of a quote quantum.</summary>
    public ExactInt GetUnsettledFunding(SubaccountId id) => Committed(id).UnsettledFunding;

    /// <summary>Committed quantums, negative when short.</summary>
    public ExactInt GetPosition(SubaccountId id, MarketId market) => Committed(id).PositionIn(State.GetMarket(market));

    /// <summary>Committed open positions, by ascending market id.</summary>
    public IReadOnlyDictionary<MarketId, ExactInt> GetPositions(SubaccountId id) => Committed(id).CopyPositions();

    /// <summary>Committed collateral and margin.</summary>
    public Risk GetRisk(SubaccountId id) => Committed(id).GetRisk();

    /// <summary>The committed state of a market, or null if there is none with that id.</summary>
    public MarketInfo? FindMarket(MarketId id) => State.FindMarket(id) is { } market ? MarketInfo.Of(market, State) : null;

    /// <summary>The committed state of every market, by ascending id.</summary>
    public IReadOnlyList<MarketInfo> GetMarkets() => State.Markets.ConvertAll(market => MarketInfo.Of(market, State));

    /// <summary>The optimistic book: up to that many levels of a side, best first.</summary>
    public PriceLevel[] GetLevels(MarketId market, OrderSide side, int depth) => State.GetMarket(market).Book.GetLevels(side, depth);

    /// <summary>The optimistic fill amount of an id, for as long as the chain keeps it. That of a TWAP is the sum over its suborders.</summary>
    public Quantums GetFilled(in OrderId id) => State.FindRecord(id)?.FilledWithSuborders() ?? default;

    /// <summary>What committed state holds under an id.</summary>
    public StoredOrder? FindStored(in OrderId id) => State.FindRecord(id) is { Stored: not null } record ? StoredOrder.Of(record) : null;

    /// <summary>Every order that committed state holds, in the order of being stored or triggered. This visits every remembered id.</summary>
    public IReadOnlyList<StoredOrder> GetStoredOrders() => _chain.Store.List().ConvertAll(StoredOrder.Of);

    /// <summary>How long a message for this id must wait to fit its owner's rate limits, less that many percent of each. Null if it fits. Asking costs nothing.</summary>
    public RateWait? FindRateWait(in OrderId id, int keptPercent)
    {
        var limiter = id.IsShortTerm ? State.ShortTermRate : State.StatefulRate;
        return limiter.FindWait(limiter.UsageOf(id.Subaccount.Owner), Height, keptPercent);
    }

    /// <summary>How many order ids the engine remembers, which is what its memory grows with.</summary>
    public int CountRememberedIds() => State.Records.Count;

    private Holdings Committed(SubaccountId id) => State.FindSubaccount(id)?.Committed ?? Nothing;

    private void RebuildBook()
    {
        _chain.Refill.AfterRestart();
        Finish(null);
    }

    private ChainError? Finish(ChainError? result)
    {
        State.Changes.ReportLevels(State);
        return result;
    }
}
