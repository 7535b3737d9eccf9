using System.Threading.Channels;

namespace TradingConnectors.Transport.Tests;

/// <summary>Turns a hang into a failure.</summary>
internal static class Waiting
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(1);

    public static Task Bounded(this Task task) => task.WaitAsync(Limit);

    public static Task<T> NextAsync<T>(this ChannelReader<T> reader) => reader.ReadAsync().AsTask().WaitAsync(Limit);
}
