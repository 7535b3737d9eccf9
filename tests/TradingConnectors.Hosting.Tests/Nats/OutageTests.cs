using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using TradingConnectors.Nats;
using static TradingConnectors.Hosting.Tests.Waiting;

namespace TradingConnectors.Hosting.Tests;

public sealed class OutageTests : BrokerTest
{
    [Fact]
    public async Task Trading_goes_on_while_the_broker_is_down_from_the_start_and_it_gets_everything_later()
    {
        await using var bot = await StartBotAsync();
        var publishing = NatsPublisher.RunAsync(bot.Connector, Broker.Options(), Token);
        await Broker.Log.UntilAsync("are not reaching NATS");

        await bot.TradeAsync();
        await Broker.StartAsync();

        await AssertDeliveredAsync(bot, publishing);
        Assert.Contains("to NATS, after event 0.", Broker.Log.Text);
    }

    [Fact]
    public async Task A_broker_that_is_killed_amid_a_burst_loses_and_repeats_nothing()
    {
        await Broker.StartAsync();
        await Broker.CreateStreamAsync();
        await using var bot = await StartBotAsync();
        var publishing = NatsPublisher.RunAsync(bot.Connector, Broker.Options(), Token);
        await bot.RaiseAsync(1500);
        await Broker.UntilItHasTakenAsync(20);

        Broker.Kill();
        await bot.TradeAsync();
        await Broker.StartAsync();

        await AssertDeliveredAsync(bot, publishing);
    }

    [Fact]
    public async Task A_bot_that_crashes_and_stays_down_beyond_the_duplicate_window_loses_and_repeats_nothing()
    {
        await Broker.StartAsync();
        await Broker.CreateStreamAsync();
        using var death = new CancellationTokenSource();
        await using var first = await StartBotAsync();
        var dying = NatsPublisher.RunAsync(first.Connector, Broker.Options(), death.Token);
        await first.RaiseAsync(500);
        await Broker.UntilItHasTakenAsync(20);

        await death.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(dying.InTimeAsync);
        await first.TradeAsync();
        Journal.Crash();
        await UntilAsync(() => HasForgottenAsync($"{first.Connector.StreamId}:1"));
        await using var second = await StartBotAsync("renamed");

        await AssertDeliveredAsync(second, NatsPublisher.RunAsync(second.Connector, Broker.Options(), Token));
    }

    [Fact]
    public async Task Stopping_does_not_wait_long_for_a_broker_that_is_down_and_the_next_run_sends_the_rest()
    {
        var options = Broker.Options();
        options.DrainTimeout = TimeSpan.FromMilliseconds(50);
        await using var first = await StartBotAsync();
        var publishing = NatsPublisher.RunAsync(first.Connector, options, Token);
        await first.TradeAsync();

        await first.DisposeAsync();
        await publishing.InTimeAsync();

        Assert.Contains("NATS may lack its last events", Broker.Log.Text);
        await Broker.StartAsync();
        await using var second = await StartBotAsync();
        await AssertDeliveredAsync(second, NatsPublisher.RunAsync(second.Connector, Broker.Options(), Token));
    }

    [Fact]
    public async Task A_broker_that_has_lost_its_store_gets_the_journal_again()
    {
        await Broker.StartAsync();
        await using var bot = await StartBotAsync();
        var publishing = NatsPublisher.RunAsync(bot.Connector, Broker.Options(), Token);
        await bot.RaiseAsync(5);
        await Broker.UntilItHasTakenAsync(bot.Events.Count);

        Broker.Kill();
        Broker.LoseStore();
        await Broker.StartAsync();
        await bot.RaiseAsync(1);

        await AssertDeliveredAsync(bot, publishing);
    }

    [Fact]
    public async Task Events_wait_while_the_journal_cannot_be_written()
    {
        await Broker.StartAsync();
        await using var bot = await StartBotAsync();
        var publishing = NatsPublisher.RunAsync(bot.Connector, Broker.Options(), Token);
        await bot.RaiseAsync(1);

        Journal.IsFull = true;
        await bot.RaiseAsync(3);
        await Broker.Log.UntilAsync("The journal cannot be written.");

        Assert.Equal(bot.Events.Count(e => e.IsJournalled), (await Broker.ReadAsync()).Count);
        Journal.IsFull = false;
        await AssertDeliveredAsync(bot, publishing);
    }

    // The server looks for a duplicate before it checks what is expected, so this stores nothing either way.
    private Task<bool> HasForgottenAsync(string id) => Broker.AskAsync(async jetStream =>
    {
        var terms = new NatsJSPubOpts { MsgId = id, ExpectedLastSequence = int.MaxValue };
        PubAckResponse answer = await jetStream.PublishAsync("order_events.probe.probe", "", opts: terms, cancellationToken: Token);
        return !answer.Duplicate;
    });
}
