using TradingConnectors.Testing;

namespace TradingConnectors.Hosting.Tests;

public abstract class BrokerTest : IDisposable
{
    private protected Broker Broker { get; } = new();

    private protected MemoryJournal Journal { get; } = new();

    public void Dispose()
    {
        Broker.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected Task<Bot> StartBotAsync(string? name = null) => Bot.StartAsync(new ConnectorOptions { Journal = Journal, Name = name });

    /// <summary>Stops the bot, and checks that a consumer gets exactly the journal's events after the given one, in order.</summary>
    private protected async Task AssertDeliveredAsync(Bot bot, Task publishing, long after = 0)
    {
        await bot.DisposeAsync();
        await publishing.InTimeAsync();
        var journalled = await bot.Connector.Subscribe(after).Select(e => e.ToJson()).ToListAsync(Waiting.Token);

        Assert.NotEmpty(journalled);
        Assert.Equal(journalled, (await Broker.ReadAsync()).Select(message => message.Json));
    }
}
