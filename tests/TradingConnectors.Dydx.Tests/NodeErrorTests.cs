using Grpc.Core;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Dydx.Protos.Transactions;
using TradingConnectors.Testing;
using static TradingConnectors.Dydx.Tests.Trader;

namespace TradingConnectors.Dydx.Tests;

/// <summary>What a node or its gateway can answer, and a sandbox does not.</summary>
public sealed class NodeErrorTests : MockedExchange
{
    private const string Mismatch = "account sequence mismatch, expected 9, got 5: incorrect account sequence";

    private IEnumerable<ulong> Sequences => Node.Received.Select(transaction => transaction.AuthInfo.SignerInfos[0].Sequence);

    [Fact]
    public async Task A_refusal_is_judged_by_codespace_and_code_and_keeps_the_words_of_the_node()
    {
        await Trader.StartAsync();
        (string, uint, EndReason)[] refusals =
        [
            ("sdk", 4, EndReason.Unauthorized), ("sdk", 9, EndReason.Unauthorized), ("dydxaccountplus", 103, EndReason.Unauthorized),
            ("sdk", 2, EndReason.Exchange), ("clob", 4, EndReason.Exchange), ("clob", 47, EndReason.Exchange), ("clob", 19, EndReason.Exchange),
            ("clob", 8, EndReason.UnknownPair), ("clob", 34, EndReason.MarketClosed), ("clob", 3003, EndReason.Expired),
            ("clob", 10001, EndReason.OpenOrderLimit), ("future", 2003, EndReason.Exchange),
        ];

        foreach (var (codespace, code, reason) in refusals)
        {
            Node.Refuse(codespace, code, "its own words");
            var id = Trader.Place(Bid());

            await Trader.ExpectAsync(id, $"Failed {reason}");
            Assert.Contains($"{codespace} {code}: its own words", Trader.Order(id).EndMessage);
        }

        // A refusal does not use up its sequence.
        Assert.Equal(Enumerable.Repeat(5ul, refusals.Length), Sequences);
    }

    [Theory]
    [InlineData(StatusCode.Unavailable)]
    [InlineData(StatusCode.ResourceExhausted)]
    [InlineData(StatusCode.NotFound)]
    public async Task A_failed_call_leaves_the_order_unconfirmed_and_the_same_bytes_go_again(StatusCode status)
    {
        await Trader.StartAsync();
        Node.Fail(status);

        var id = Trader.Place(Bid());

        await Trader.UntilAsync(() => Node.Received.Count == 2);
        Assert.Single(Node.Received.Distinct());
        Assert.Equal((OrderState.PendingSubmit, true), (Trader.Order(id).State, Trader.Order(id).IsUnconfirmed));
    }

    [Theory]
    [Slow]
    [InlineData("sdk", 32u)]
    [InlineData("sdk", 19u)]
    [InlineData("clob", 3007u)]
    public async Task No_answer_to_a_second_copy_signs_a_third_or_fails_the_order_before_its_timeout_height(string codespace, uint code)
    {
        await Trader.StartAsync();
        Node.Broadcasts.Enqueue(() => new BroadcastTxResponse());
        Node.Refuse(codespace, code, Mismatch);
        var id = Trader.Place(Bid());
        await Trader.UntilAsync(() => Indexer.Asked.Count(route => route == "order") >= 2);
        Assert.Equal("", Trader.Story(id));

        Indexer.Height = (uint)Node.Received.First().Body.TimeoutHeight;

        await Trader.ExpectAsync(id, "Failed NeverArrived");
        Assert.Equal((2, 1), (Node.Received.Count, Node.Received.Distinct().Count()));
    }

    [Fact]
    public async Task However_quick_blocks_seem_a_request_stays_open_for_at_most_a_thousand()
    {
        Options.BlockInterval = TimeSpan.FromMilliseconds(10);
        await Trader.StartAsync();

        Trader.Place(Bid());
        await Trader.UntilAsync(() => !Node.Received.IsEmpty);

        Assert.Equal(Trader.Venue.Session.Clock.Height + 1000, Node.Received.First().Body.TimeoutHeight);
    }

    [Fact]
    public async Task Three_sequence_mismatches_in_a_row_fail_an_order_and_the_next_uses_what_they_taught()
    {
        await Trader.StartAsync();
        Node.Refuse("sdk", 32, Mismatch);
        Node.Refuse("sdk", 32, "words that name no number");
        Node.Refuse("sdk", 32, "account sequence mismatch, expected 12, got 5: incorrect account sequence");

        await Trader.ExpectAsync(Trader.Place(Bid()), "Failed Exchange");
        Trader.Place(Bid());

        await Trader.UntilAsync(() => Node.Received.Count == 4);
        Assert.Equal([5, 9, 5, 12], Sequences);
    }

    [Fact]
    public async Task What_was_known_of_an_address_goes_with_its_last_venue()
    {
        for (var venues = 1; venues <= 2; venues++)
        {
            await using var trader = new Trader(Options);
            await trader.StartAsync();
            Node.Refuse("sdk", 32, Mismatch);
            Node.Refuse("clob", 3007, "");
            await trader.ExpectAsync(trader.Place(Bid()), "Failed InsufficientFunds");
        }

        Assert.Equal([5, 9, 5, 9], Sequences);
    }

    [Theory]
    [InlineData("sdk", 20u)]
    [InlineData("clob", 5001u)]
    public async Task A_busy_node_gets_new_bytes_for_the_same_order_in_a_later_block(string codespace, uint code)
    {
        Options.MaxRateLimitWait = Patience;
        await Trader.StartAsync();
        Node.Refuse(codespace, code, "");
        Trader.Place(ShortBid());
        await Trader.UntilAsync(() => Node.Received.Count == 1);
        Trader.Advance = () => Task.FromResult(Indexer.Height = Math.Min(Indexer.Height + 1, Trader.Venue.Session.Clock.Height + 1));

        await Trader.UntilAsync(() => Node.Received.Count == 2);

        Assert.Equal(SentOrders[0].OrderId, SentOrders[1].OrderId);
        Assert.True(SentOrders[1].GoodTilBlock > SentOrders[0].GoodTilBlock);
    }

    [Fact]
    [Slow]
    public async Task A_node_that_indexes_no_transactions_does_not_keep_a_vanished_order_in_doubt()
    {
        Node.Answers["GetTx"] = () => throw new RpcException(new Status(StatusCode.Unknown, "transaction indexing is disabled"));
        await Trader.StartAsync();
        var id = Trader.Place(Bid());
        await Trader.UntilAsync(() => !Node.Received.IsEmpty);

        Indexer.Height += 100;

        await Trader.ExpectAsync(id, "Failed NeverArrived");
    }

    [Fact]
    [Slow]
    public async Task An_order_that_the_indexer_lacks_and_the_node_holds_is_created()
    {
        Node.Answers["StatefulOrder"] = () => new QueryStatefulOrderResponse();
        await Trader.StartAsync();
        var id = Trader.Place(Bid());
        await Trader.UntilAsync(() => !Node.Received.IsEmpty);

        Indexer.Height += 100;

        await Trader.ExpectAsync(id, "Created");
    }

    [Fact]
    public async Task A_batch_cancel_that_is_refused_whole_is_repeated_order_by_order()
    {
        await Trader.StartAsync();
        var ids = Trader.Connector.Place([ShortBid(), ShortBid()]);
        await Trader.UntilAsync(() => Node.Received.Count == 2);
        Node.Refuse("dydxaccountplus", 101, "message types do not match");

        var results = await Trader.Connector.CancelAsync(ids, new CancelOptions { Timeout = Patience }, Token);

        Assert.All(results, result => Assert.Equal(CancelOutcome.Acknowledged, result.Outcome));
        Assert.Equal(["MsgBatchCancel", "MsgCancelOrder", "MsgCancelOrder"], Node.Received.Skip(2).Select(transaction => transaction.Body.Messages[0].TypeUrl.Split('.')[^1]));
    }

    [Theory]
    [InlineData("chain", "is on the chain 'dydx-mainnet-1', but DydxOptions.Network asks for localdydxprotocol")]
    [InlineData("account", "has no account on localdydxprotocol: deposit to it first")]
    [InlineData("authenticator", "has no authenticator 3")]
    public async Task A_start_that_no_order_could_follow_fails_with_the_cause(string wrong, string cause)
    {
        Node.ChainId = wrong == "chain" ? "dydx-mainnet-1" : Node.ChainId;
        Options.AccountAddress = new DydxVenue(TestOptions.Unreachable()).Address;
        Options.AuthenticatorId = 3;
        if (wrong == "account")
        {
            Node.Answers.TryRemove("Account", out _);
        }

        var failure = await Assert.ThrowsAsync<VenueSetupException>(Trader.StartAsync);

        Assert.Contains(cause, failure.Message);
        Assert.DoesNotContain(Options.PrivateKey!, failure.ToString(), StringComparison.OrdinalIgnoreCase);
    }
}
