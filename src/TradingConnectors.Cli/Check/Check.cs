using System.Text.Json;
using Google.Protobuf;
using Grpc.Core;
using TradingConnectors.Transport;

namespace TradingConnectors.Cli;

/// <summary>One thing to find out. Whatever goes wrong in it becomes a failure with a sentence.</summary>
/// <param name="Name">The name in the report, which scripts rely on.</param>
/// <param name="Find">Does the work.</param>
/// <param name="AdviceOnError">What to do if the work throws or takes too long.</param>
internal sealed record Check(string Name, Func<CancellationToken, Task<Finding>> Find, string AdviceOnError = Advice.TryAgain)
{
    public static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(200);

    /// <summary>An error as a sentence.</summary>
    public static string Describe(Exception error) => error switch
    {
        RpcException { Status: var status } =>
            $"The call to the node failed ({status.StatusCode}): {(status.DebugException is { } cause ? Causes.Of(cause) : Causes.Quote(status.Detail).TrimEnd('.'))}.",
        JsonException or InvalidProtocolBufferException => $"An answer could not be read: {Causes.Of(error)}.",
        _ => $"{error.Message.TrimEnd('.')}.",
    };

    /// <exception cref="OperationCanceledException">The token has fired.</exception>
    public async Task<Finding> RunOnceAsync(TimeSpan timeout, CancellationToken stop) => (await AttemptAsync(timeout, stop)).Finding;

    /// <summary>Runs it, and once more if a request was lost or failed, since a bot would have survived that.</summary>
    /// <exception cref="OperationCanceledException">The token has fired.</exception>
    public async Task<Finding> RunAsync(TimeSpan timeout, CancellationToken stop)
    {
        var (finding, mayPassNextTime) = await AttemptAsync(timeout, stop);
        if (!mayPassNextTime)
        {
            return finding;
        }

        await Task.Delay(RetryPause, stop);
        return await RunOnceAsync(timeout, stop);
    }

    private async Task<(Finding Finding, bool MayPassNextTime)> AttemptAsync(TimeSpan timeout, CancellationToken stop)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop);
        limit.CancelAfter(timeout);
        try
        {
            return (await Find(limit.Token).WaitAsync(limit.Token), false);
        }
        catch (Exception error)
        {
            stop.ThrowIfCancellationRequested();
            return limit.IsCancellationRequested
                ? (Finding.Fail($"No answer came within {Figures.Duration(timeout)}.", AdviceOnError), true)
                : (Finding.Fail(Describe(error), error is JsonException ? Advice.Report : AdviceOnError), error is HttpRequestException or IOException or RpcException);
        }
    }
}
