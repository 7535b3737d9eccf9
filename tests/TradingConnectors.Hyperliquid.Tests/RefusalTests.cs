namespace TradingConnectors.Hyperliquid.Tests;

public sealed class RefusalTests : ConnectorRig
{
    [Theory]
    [InlineData("Insufficient margin to place order. asset=0", EndReason.InsufficientFunds)]
    [InlineData("Order must have minimum value of $10. asset=0", EndReason.BelowMinimum)]
    [InlineData("Reduce only order would increase position. asset=0", EndReason.ReduceOnly)]
    [InlineData("Order price cannot be more than 80% away from the reference price", EndReason.InvalidOrder)]
    [InlineData("A rule made yesterday forbids this.", EndReason.Exchange)]
    public async Task One_error_for_a_batch_fails_every_order_with_the_exchanges_words(string error, EndReason reason)
    {
        await StartAsync();
        Exchange.AnswerActions("order", Execution.DoesNotRun, Statuses($$"""{"error":"{{error}}"}"""));

        await AssertBatchFailsAsync(reason, error);
    }

    [Theory]
    [InlineData("Too many cumulative requests sent (10001 > 10000) for cumulative volume traded $0.", EndReason.RateLimited)]
    [InlineData("Invalid nonce: nonce too high 2 > 1", EndReason.Exchange)]
    [InlineData("Must deposit before performing actions. User: 0x12", EndReason.Unauthorized)]
    public async Task A_first_copy_refused_whole_fails_every_order(string error, EndReason reason)
    {
        await StartAsync();
        Exchange.AnswerActions("order", Execution.DoesNotRun, Refusal(error));

        await AssertBatchFailsAsync(reason, error);
    }

    [Fact]
    public async Task A_body_that_the_exchange_cannot_parse_fails_every_order()
    {
        await StartAsync();
        Exchange.AnswerActions("order", Execution.DoesNotRun, "Failed to deserialize the JSON body into the target type", 422);

        await AssertBatchFailsAsync(EndReason.Exchange, "Failed to deserialize");
    }

    [Fact]
    public async Task An_unknown_wallet_is_explained_as_a_signature_key_or_network_mismatch()
    {
        await StartAsync();
        Exchange.AnswerActions("order", Execution.DoesNotRun, Refusal("User or API Wallet 0x00000000000000000000000000000000000000aa does not exist."));

        await AssertBatchFailsAsync(EndReason.Unauthorized, "does not exist. The signature, key or network may not match");
    }

    [Theory]
    [InlineData("positionIncreaseAtOpenInterestCapRejected")]
    [InlineData("inventedYesterdayRejected")]
    public async Task A_rejection_on_the_stream_fails_the_order_and_keeps_the_exchanges_word(string word)
    {
        await StartAsync();
        var held = Exchange.HoldActions("order", Execution.DoesNotRun);
        var id = Connector.Place(Bid(59_000));
        await held.Arrived;

        PushStatus(word, oid: 5);

        Assert.Contains(word, (await EndAsync(id)).EndMessage);
        Assert.Equal("Failed", Story(id));
    }

    [Fact]
    public async Task A_status_that_means_nothing_known_ends_no_order_and_is_looked_up()
    {
        await StartAsync();
        var held = Exchange.HoldActions("order", Execution.Runs);
        var id = await RestingAsync(Bid(59_000));

        PushStatus("hibernating", Exchange.OpenOrders[0].Oid);
        await UntilAsync(() => Connector.GetOrder(id)!.IsUnconfirmed);
        await RunUntilAsync(() => !Connector.GetOrder(id)!.IsUnconfirmed);
        held.Release();
        Exchange.Trade("BTC", Side.Sell, 59_000, 1);
        await EndAsync(id);

        Assert.Equal("Created Unconfirmed Filled Completed", Story(id));
    }

    [Fact]
    public async Task A_refused_cancel_is_reported_and_sent_again()
    {
        await StartAsync();
        var id = await RestingAsync(Bid(59_000));
        Exchange.AnswerActions("cancel", Execution.DoesNotRun, Refusal("Too many cumulative requests sent"));

        Connector.Cancel(id);
        await RunToEndAsync(id);

        Assert.Equal("Created CancelRefused Cancelled", Story(id));
        Assert.Contains("Too many cumulative requests sent", Assert.Single(Events<OrderCancelRefused>()).Message);
    }

    private void PushStatus(string word, long oid) => Exchange.Push($$"""
        {"channel":"orderUpdates","data":[{"status":"{{word}}","statusTimestamp":1,
         "order":{"coin":"BTC","side":"B","limitPx":"59000.0","sz":"0.01","origSz":"0.01","oid":{{oid}},"cloid":"{{SentOrders()[0]["c"]}}"} }]}
        """);

    private async Task AssertBatchFailsAsync(EndReason reason, string words)
    {
        foreach (var id in Connector.Place([Bid(59_000), Bid(58_000)]))
        {
            var order = await EndAsync(id);
            Assert.Equal(("Failed", reason), (Story(id), order.EndReason));
            Assert.Contains(words, order.EndMessage);
        }

        Assert.Single(Exchange.Actions);
    }
}
