using System.Text.Json;
using NetMQ;
using NetMQ.Sockets;
using TradingConnectors.ZeroMq;
using static TradingConnectors.Hosting.Tests.Waiting;

namespace TradingConnectors.Hosting.Tests;

public sealed class ZeroMqTests : IDisposable
{
    private readonly SubscriberSocket _subscriber = new();
    private readonly string _address = $"tcp://127.0.0.1:{Ports.Free()}";
    private readonly List<string> _received = [];

    public void Dispose() => _subscriber.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_subscriber_gets_each_event_as_json_on_the_topic(bool connects)
    {
        await using var bot = await Bot.StartAsync(new ConnectorOptions());
        var publishing = ZeroMqPublisher.RunAsync(bot.Connector, new ZeroMqPublisherOptions { Address = _address, Connect = connects }, Token);
        await JoinAsync(bot, binds: connects);

        await bot.TradeAsync();
        await bot.Connector.StopAsync(Token);

        await UntilAsync(() => Receive().Contains(bot.Events[^1].ToJson()));
        Assert.Equal(bot.Events.Select(e => e.ToJson()).SkipWhile(json => json != _received[0]), _received);
        Assert.Contains(_received, json => json.StartsWith("{\"type\":\"ORDER_FILLED\"", StringComparison.Ordinal));
        await publishing.InTimeAsync();
    }

    [Fact]
    public async Task A_subscriber_that_does_not_read_stalls_nothing_and_then_sees_a_gap()
    {
        await using var bot = await Bot.StartAsync(new ConnectorOptions { Name = new string('n', 20_000) });
        var publishing = ZeroMqPublisher.RunAsync(bot.Connector, new ZeroMqPublisherOptions { Address = _address, HighWaterMark = 10 }, Token);
        _subscriber.Options.ReceiveHighWatermark = 10;
        await JoinAsync(bot, binds: false);

        await bot.RaiseAsync(2000);
        await bot.TradeAsync();

        await UntilAsync(async () =>
        {
            await bot.RaiseAsync(1);
            return Receive().Select(Sequence).ToList() is var seen && seen[^1] - seen[0] >= seen.Count;
        });
        await bot.DisposeAsync();
        await publishing.InTimeAsync();
    }

    [Fact]
    public async Task A_publisher_that_falls_behind_says_so_and_goes_on()
    {
        var log = new LogRecorder();
        await using var bot = await Bot.StartAsync(new ConnectorOptions { SubscriptionCapacity = 8 });
        var publishing = ZeroMqPublisher.RunAsync(bot.Connector, new ZeroMqPublisherOptions { Address = _address, LoggerFactory = log }, Token);
        await JoinAsync(bot, binds: false);
        var refused = new OrderRequest { TradingPair = "NONE-USD", Side = Side.Buy, Amount = 1, Price = 1 };

        await UntilAsync(() => bot.Connector.Place([.. Enumerable.Repeat(refused, 500)]).Count > 0 && log.Text.Contains("fell behind", StringComparison.Ordinal));

        await UntilAsync(() =>
        {
            bot.Connector.Place(refused with { Tag = "afterwards" });
            return Receive().Exists(json => json.Contains("afterwards", StringComparison.Ordinal));
        });
        await bot.DisposeAsync();
        await publishing.InTimeAsync();
    }

    [Theory]
    [InlineData(null, "is needed")]
    [InlineData("127.0.0.1:5556", "must be an address")]
    [InlineData("tcp://127.0.0.1", "must be an address")]
    [InlineData("taken", "is in use")]
    public async Task An_address_that_cannot_be_used_is_refused_at_once(string? address, string cause)
    {
        await using var bot = await Bot.StartAsync(new ConnectorOptions());
        _subscriber.Bind(_address);
        var options = new ZeroMqPublisherOptions { Address = address == "taken" ? _address : address };

        var error = Assert.Throws<ArgumentException>(() => { _ = ZeroMqPublisher.RunAsync(bot.Connector, options, Token); });

        Assert.StartsWith($"ZeroMqPublisherOptions.Address {cause}", error.Message);
    }

    private static long Sequence(string json) => JsonElement.Parse(json).GetProperty("sequence").GetInt64();

    // A subscription takes a moment to reach the publisher, and what is sent before that is lost.
    private Task JoinAsync(Bot bot, bool binds)
    {
        Action<string> attach = binds ? _subscriber.Bind : _subscriber.Connect;
        _subscriber.Subscribe("order_events");
        attach(_address);
        return UntilAsync(async () =>
        {
            await bot.RaiseAsync(1);
            return Receive().Count > 0;
        });
    }

    private List<string> Receive()
    {
        List<string>? frames = null;
        while (_subscriber.TryReceiveMultipartStrings(ref frames))
        {
            Assert.Equal((2, "order_events"), (frames.Count, frames[0]));
            _received.Add(frames[1]);
        }

        return _received;
    }
}
