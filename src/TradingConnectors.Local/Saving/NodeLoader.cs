using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>Builds a node from a saved exchange, and checks that its accounts and the engine's state agree.</summary>
internal sealed class NodeLoader
{
    // The exchange may have gone on after it was saved, and the ids that it gave out then must not come again.
    private const long IdGap = 1_000_000_000;

    private readonly LocalNode _node;

    private NodeLoader(LocalNode node)
    {
        _node = node;
    }

    public static LocalNode Load(SavedExchange saved, LocalExchangeOptions options)
    {
        var clock = new ChainClock(options.TimeProvider, options.BlockInterval) { LastBlock = saved.LastBlock, LastStamp = saved.LastStamp };
        var node = new LocalNode(options, clock, onEvent => MatchingEngine.Load(saved.Engine, onEvent));
        Require(clock.LastBlockTime == node.Engine.Time, "its time is not the engine's");
        Require(saved.Markets.Select(market => market.Id).Order().SequenceEqual(node.Engine.GetMarkets().Select(market => market.Spec.Id.Value)), "its markets are not the engine's");
        node.Drafter.LastNumber = checked(((saved.LastOrder / IdGap) + 1) * IdGap);
        node.Trades.LastTrade = checked(((saved.LastTrade / IdGap) + 1) * IdGap);
        foreach (var market in saved.Markets)
        {
            node.List(new(market.Pair, node.Engine.FindMarket(new(market.Id))!.Spec));
        }

        var loader = new NodeLoader(node);
        Array.ForEach(saved.Accounts, loader.Restore);
        loader.RequireEveryOrderOwned();
        node.CatchUp();
        return node;
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidDataException($"It is inconsistent: {fault}.");
        }
    }

    private void Restore(SavedAccount saved)
    {
        var account = _node.Accounts.Add(saved.Name);
        foreach (var (id, quantums) in _node.Engine.GetPositions(account.Id))
        {
            var market = _node.Markets.Get(id);
            Require(saved.EntryPrices.TryGetValue(market.Pair, out var entry), "a position has no entry price");
            account.Positions.Add(market.Pair, new() { TradingPair = market.Pair, Amount = market.ToAmount(quantums), EntryPrice = entry });
        }

        Array.ForEach(saved.Fills, fill => account.Fills.Enqueue(fill.ToReport()));
        Array.ForEach(saved.Funding, payment => account.Funding.Enqueue(payment.ToReport()));
        Array.ForEach(saved.Orders, order => Restore(order, account));
    }

    private void Restore(SavedOrder saved, LocalAccount account)
    {
        var draft = _node.Drafter.Draft(saved.Number, account, saved.Terms.ToRequest());
        var onChain = saved.End is null ? FindStored(saved, draft) : draft.OnChain;
        var order = new LocalOrder(saved.Number, account, draft.Market, draft.Terms, onChain)
        {
            Executed = new(saved.ExecutedQuantums),
            IsOpened = true,
            IsTriggered = saved.IsTriggered,
        };
        if (saved.End is not { } end)
        {
            _node.Ledger.Admit(order);
            return;
        }

        order.End(end.Status, end.Message is null ? null : new Refusal(end.Reason, end.Message));
        _node.Ledger.Archive(order);
        if (end.IsLost)
        {
            _node.LostOrders.Add(order.Id);
        }
    }

    // A draft's kind depends on the block interval, which may have changed.
    private Order FindStored(SavedOrder saved, LocalOrder draft)
    {
        var stored = _node.Engine.FindStored(draft.OnChain.Id with { Kind = OrderDrafter.StatefulKindOf(draft.Terms) });
        Require(stored?.Order.Size == draft.OnChain.Size && stored.Filled.Value == saved.ExecutedQuantums, $"order {saved.Number} is not as the engine has it");
        return stored!.Order;
    }

    // A TWAP that has completed can still be stored, but has nothing left to trade.
    private void RequireEveryOrderOwned() => Require(
        _node.Engine.GetStoredOrders().All(stored => stored.Filled == stored.Order.Size || _node.Ledger.IsLive((stored.Order.Parent ?? stored.Order).Id)),
        "the engine has an order that no account has");
}
