using TradingConnectors.Nats;
using static TradingConnectors.Hosting.Tests.Waiting;

namespace TradingConnectors.Hosting.Tests;

public sealed class AddressTests : BrokerTest
{
    [Theory]
    [InlineData("HOST, HOST")]
    [InlineData(" nats://HOST , nats://HOST\r")]
    public async Task Spaces_around_the_brokers_of_a_list_do_not_matter(string list)
    {
        await Broker.StartAsync();
        await using var bot = await StartBotAsync();
        var options = Broker.Options();
        options.Url = list.Replace("HOST", new Uri(Broker.Url).Authority, StringComparison.Ordinal);

        await AssertDeliveredAsync(bot, NatsPublisher.RunAsync(bot.Connector, options, Token));
    }

    [Theory]
    [InlineData("nats://bot:hush-hush@")]
    [InlineData("nats://hush-hush@")]
    [InlineData("ws://bot:hush-hush@")]
    public async Task A_broker_that_is_down_is_logged_without_the_password_or_token(string login)
    {
        await using var bot = await StartBotAsync();
        var options = Broker.Options();
        (options.Url, options.DrainTimeout) = (login + new Uri(Broker.Url).Authority, TimeSpan.Zero);
        var publishing = NatsPublisher.RunAsync(bot.Connector, options, Token);

        await Broker.Log.UntilAsync("not reaching NATS");
        await bot.DisposeAsync();
        await publishing.InTimeAsync();

        Assert.DoesNotContain("hush", Broker.Log.Text);
    }

    [Theory]
    [InlineData("other.>", false)]
    [InlineData("order_events.*", false)]
    [InlineData("order_events.*.*.>", false)]
    [InlineData("order_events.*.*", true)]
    [InlineData("order_events.local.>", true)]
    public async Task A_stream_that_does_not_take_the_subject_is_refused(string subject, bool isTaken)
    {
        await Broker.StartAsync();
        await Broker.AskAsync(jetStream => jetStream.CreateStreamAsync(new(Broker.Stream, ["unrelated", subject]), Token));
        await using var bot = await StartBotAsync();

        var publishing = NatsPublisher.RunAsync(bot.Connector, Broker.Options(), Token);

        if (isTaken)
        {
            await bot.DisposeAsync();
            await publishing.InTimeAsync();
            await Broker.UntilItHasTakenAsync(bot.Events.Count);
        }
        else
        {
            Assert.Contains("does not take the subject order_events.local.", (await Assert.ThrowsAsync<NatsPublisherException>(publishing.InTimeAsync)).Message);
        }
    }
}
