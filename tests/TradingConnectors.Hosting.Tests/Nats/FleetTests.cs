using TradingConnectors.Nats;
using TradingConnectors.Testing;
using static TradingConnectors.Hosting.Tests.Waiting;

namespace TradingConnectors.Hosting.Tests;

public sealed class FleetTests : BrokerTest
{
    [Fact]
    public async Task Bots_share_a_stream_whatever_they_are_called()
    {
        (string Name, string Token)[] names = [("maker", "maker"), ("maker", "maker"), ("a.b *>\r\nPUB é%", "a%2Eb%20%2A%3E%0D%0APUB%20%C3%A9%25")];
        await Broker.StartAsync();

        var bots = await Task.WhenAll(names.Select(async each =>
        {
            var bot = await Bot.StartAsync(new ConnectorOptions { Name = each.Name, Journal = new MemoryJournal() });
            var publishing = NatsPublisher.RunAsync(bot.Connector, Broker.Options(), Token);
            await bot.RaiseAsync(50);
            await bot.DisposeAsync();
            await publishing.InTimeAsync();
            return (Subject: $"order_events.{each.Token}.{bot.Connector.StreamId}", bot.Events);
        }));

        var messages = (await Broker.ReadAsync()).ToLookup(message => message.Subject, message => (message.Id, message.Json));
        Assert.Equal(3, messages.Count);
        Assert.All(bots, bot => Assert.Equal(bot.Events.Select(e => ((string?)$"{e.StreamId}:{e.Sequence}", e.ToJson())), messages[bot.Subject]));
    }

    [Fact]
    public async Task A_late_copy_is_refused_even_without_its_id()
    {
        await Broker.StartAsync();
        await using var bot = await StartBotAsync();
        await bot.RaiseAsync(2);
        var subjects = Subjects.Of("order_events", bot.Connector);
        await using var stale = new BrokerSession(Broker.Options(), subjects);
        await using var current = new BrokerSession(Broker.Options(), subjects);
        await stale.OpenAsync(null, Token);
        await current.OpenAsync(null, Token);

        await current.PublishAsync(bot.Events[1], Token);
        var error = await Assert.ThrowsAnyAsync<Exception>(() => stale.PublishAsync(bot.Events[0], Token));

        Assert.Contains("wrong last sequence", error.Message);
    }

    [Fact]
    public async Task A_refused_login_is_logged_without_the_password()
    {
        await Broker.StartAsync("--user", "bot", "--pass", "right-password");
        await using var bot = await StartBotAsync();
        var options = Broker.Options();
        options.Url = Broker.Url.Replace("://", "://bot:wrong-password@", StringComparison.Ordinal);
        options.DrainTimeout = TimeSpan.Zero;

        var publishing = NatsPublisher.RunAsync(bot.Connector, options, Token);

        await Broker.Log.UntilAsync("Authorization Violation");
        await bot.DisposeAsync();
        await publishing.InTimeAsync();
        Assert.DoesNotContain("wrong-password", Broker.Log.Text);
    }

    [Theory]
    [InlineData(null, "EVENTS", "events", "NatsPublisherOptions.Url must name a broker")]
    [InlineData("http://127.0.0.1", "EVENTS", "events", "NatsPublisherOptions.Url must name a broker")]
    [InlineData("own", "MY.EVENTS", "events", "NatsPublisherOptions.StreamName must be")]
    [InlineData("own", "EVENTS", "events.>", "NatsPublisherOptions.SubjectPrefix must be")]
    [InlineData("own", "EVENTS", "desk.events", "Publishing to NATS needs a journal")]
    public async Task What_cannot_work_is_refused_at_once(string? url, string stream, string prefix, string cause)
    {
        await using var bot = await Bot.StartAsync(new ConnectorOptions());
        var options = new NatsPublisherOptions { Url = url == "own" ? Broker.Url : url, StreamName = stream, SubjectPrefix = prefix };

        var error = Assert.Throws<ArgumentException>(() => { _ = NatsPublisher.RunAsync(bot.Connector, options, Token); });

        Assert.StartsWith(cause, error.Message);
    }
}
