using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

public class TransactionTests
{
    private static readonly Order First = LongTerm(Buy("alice", 5, 90, clientId: 1));
    private static readonly Order Second = LongTerm(Buy("alice", 5, 80, clientId: 2));

    [Fact]
    public void A_refused_message_takes_back_those_before_it()
    {
        var chain = new TestChain();
        chain.Place(First);
        chain.Commit();

        Assert.Same(ChainError.InvalidPlaceOrder, chain.Engine.Submit([Cancel(First), Place(Second), Place(LongTerm(Buy("alice", 5, 81)))]));
        chain.Commit();

        Assert.Equal([First], Stored(chain));
        Assert.Equal(1, chain.Engine.CountRememberedIds());
        Assert.Null(chain.Engine.Submit([Cancel(First), Place(Second)]));
    }

    [Fact]
    public void A_message_that_fails_in_its_block_fails_its_transaction_and_no_other()
    {
        var chain = new TestChain();
        var bystander = LongTerm(Buy("carl", 5, 70));
        chain.Place(First);
        chain.Commit();
        StatefulMessage[] transaction = [Place(Second), Cancel(First)];

        Assert.Null(chain.Engine.Submit(transaction));
        Assert.Null(chain.Engine.Submit([Place(bystander)]));
        chain.Place(Sell("bob", 5, 90));
        chain.Commit();

        Assert.Equal([new(transaction, 1, ChainError.StatefulOrderCancellationFailedForAlreadyRemovedOrder)], chain.Seen<TransactionFailed>());
        Assert.Equal([bystander], Stored(chain));
        Assert.Null(chain.Engine.Place(Second));
    }

    [Fact]
    public void Earlier_messages_count_toward_the_equity_tier_of_later_ones()
    {
        var chain = new TestChain(Start with { Limits = new() { EquityTiers = [new(0, 1)] } });

        Assert.Null(chain.Engine.Submit([Place(First), Place(Second)]));
        chain.Commit();
        Assert.Empty(Stored(chain));

        Assert.Null(chain.Engine.Submit([Place(First), Cancel(First), Place(Second)]));
        chain.Commit();
        Assert.Equal([Second], Stored(chain));
        Assert.Same(ChainError.OrderWouldExceedMaxOpenOrdersEquityTierLimit, Assert.Single(chain.Seen<TransactionFailed>()).Error);
    }

    [Fact]
    public void A_transaction_holds_stateful_messages_only()
    {
        var chain = new TestChain();

        Assert.Throws<ArgumentException>(() => chain.Engine.Submit([]));
        Assert.Throws<ArgumentException>(() => chain.Engine.Submit([Place(First), Place(Buy("alice", 5, 90))]));
    }

    private static StatefulMessage Place(Order order) => StatefulMessage.Of(order);

    private static StatefulMessage Cancel(Order order) => StatefulMessage.Of(Cancellation.Of(order));

    private static IEnumerable<Order> Stored(TestChain chain) => chain.Engine.GetStoredOrders().Select(stored => stored.Order);
}
