using NATS.Client.JetStream.Models;
using TradingConnectors.Nats;
using TradingConnectors.Sqlite;
using TradingConnectors.Testing;
using static TradingConnectors.Hosting.Tests.Waiting;

namespace TradingConnectors.Hosting.Tests;

public sealed class GapTests : BrokerTest
{
    [Fact]
    public async Task Events_that_neither_side_holds_are_an_error_until_gaps_are_allowed()
    {
        await Broker.StartAsync();
        await using var bot = await StartBotAsync();
        await bot.RaiseAsync(10);
        Journal.DropEventsUpTo(7);
        var options = Broker.Options();

        var error = await Assert.ThrowsAsync<NatsPublisherException>(NatsPublisher.RunAsync(bot.Connector, options, Token).InTimeAsync);

        Assert.StartsWith("The broker lacks events 1 to 7, which the journal no longer holds. Set AllowGaps", error.Message);
        Assert.Contains($"Error: The events of local no longer go to NATS: {error.Message}", Broker.Log.Text);
        await bot.TradeAsync();
        options.AllowGaps = true;
        await AssertDeliveredAsync(bot, NatsPublisher.RunAsync(bot.Connector, options, Token), after: 7);
    }

    [Fact]
    public async Task A_journal_that_has_dropped_only_what_the_broker_holds_is_no_gap()
    {
        await Broker.StartAsync();
        var held = await RunToEndAsync(Journal);
        await using var bot = await StartBotAsync();
        await bot.RaiseAsync(3);
        Journal.DropEventsUpTo(held.Count);

        await bot.DisposeAsync();
        await NatsPublisher.RunAsync(bot.Connector, Broker.Options(), Token).InTimeAsync();

        Assert.Equal(held.Concat(bot.Events).Select(e => e.ToJson()), (await Broker.ReadAsync()).Select(message => message.Json));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    public async Task A_journal_that_has_gone_back_is_noticed_even_once_it_has_passed_the_broker(int raisedSince)
    {
        await Broker.StartAsync();
        using var folder = new TemporaryFolder();
        await RunToEndAsync(new SqliteJournal(folder.PathOf("bot.db")));
        File.Copy(folder.PathOf("bot.db"), folder.PathOf("backup.db"));
        var held = (await RunToEndAsync(new SqliteJournal(folder.PathOf("bot.db"))))[^1].Sequence;
        await using var bot = await Bot.StartAsync(new ConnectorOptions { Journal = new SqliteJournal(folder.PathOf("backup.db")) });
        await bot.RaiseAsync(raisedSince);
        var options = Broker.Options();

        var error = await Assert.ThrowsAsync<NatsPublisherException>(NatsPublisher.RunAsync(bot.Connector, options, Token).InTimeAsync);

        Assert.StartsWith($"The broker holds an event {held} that the journal does not", error.Message);
        options.AllowGaps = true;
        var publishing = NatsPublisher.RunAsync(bot.Connector, options, Token);
        await Broker.Log.UntilAsync("will miss events of local");
        await bot.RaiseAsync(30);
        await bot.DisposeAsync();
        await publishing.InTimeAsync();
        var ids = Enumerable.Range(1, (int)bot.Events[^1].Sequence).Select(sequence => $"{bot.Connector.StreamId}:{sequence}");
        Assert.Equal(ids, (await Broker.ReadAsync()).Select(message => message.Id));
    }

    [Fact]
    public async Task What_the_stream_removes_during_a_run_is_not_sent_again()
    {
        await Broker.StartAsync();
        await Broker.CreateStreamAsync();
        await using var bot = await StartBotAsync();
        var publishing = NatsPublisher.RunAsync(bot.Connector, Broker.Options(), Token);
        await bot.RaiseAsync(5);
        var removed = bot.Events.Count;
        await Broker.UntilItHasTakenAsync(removed);

        await Broker.AskAsync(jetStream => jetStream.PurgeStreamAsync(Broker.Stream, new StreamPurgeRequest(), Token));
        await bot.RaiseAsync(2);

        await AssertDeliveredAsync(bot, publishing, after: removed);
    }

    [Fact]
    public async Task A_stream_that_forgets_what_was_read_is_refused()
    {
        await Broker.StartAsync();
        await Broker.CreateStreamAsync(StreamConfigRetention.Workqueue);
        await using var bot = await StartBotAsync();

        var error = await Assert.ThrowsAsync<NatsPublisherException>(NatsPublisher.RunAsync(bot.Connector, Broker.Options(), Token).InTimeAsync);

        Assert.Contains("limits retention", error.Message);
    }

    private async Task<List<ConnectorEvent>> RunToEndAsync(Journal journal)
    {
        var bot = await Bot.StartAsync(new ConnectorOptions { Journal = journal });
        await bot.RaiseAsync(10);
        await bot.DisposeAsync();
        await NatsPublisher.RunAsync(bot.Connector, Broker.Options(), Token).InTimeAsync();
        return bot.Events;
    }
}
