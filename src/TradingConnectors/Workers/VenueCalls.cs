using System.Globalization;
using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace TradingConnectors.Workers;

/// <summary>The resilience pipelines that every call to the venue goes through.</summary>
internal sealed class VenueCalls
{
    private const int QueryTimeoutFactor = 3;
    private static readonly TimeSpan MaxRetryDelay = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongQueryTimeout = TimeSpan.FromMinutes(5);

    private readonly ResiliencePipeline _attempt;
    private readonly ResiliencePipeline _query;
    private readonly ResiliencePipeline _longQuery;
    private readonly ResiliencePipeline _retry;
    private readonly ILogger _logger;
    private readonly CancellationToken _stopped;

    public VenueCalls(RetrySettings options, TimeProvider time, ILogger logger, CancellationToken stopped)
    {
        Settings = options;
        _logger = logger;
        _stopped = stopped;
        _attempt = Builder().AddTimeout(options.AttemptTimeout).Build();
        _query = Builder().AddTimeout(options.AttemptTimeout * QueryTimeoutFactor).Build();
        _longQuery = Builder().AddTimeout(LongQueryTimeout).Build();
        _retry = options.MaxAttempts == 1 ? ResiliencePipeline.Empty : Builder().AddRetry(new RetryStrategyOptions
        {
            MaxRetryAttempts = options.MaxAttempts - 1,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            Randomizer = options.Jitter.NextDouble,
            Delay = options.RetryDelay,
            MaxDelay = options.RetryDelay > MaxRetryDelay ? options.RetryDelay : MaxRetryDelay,
            ShouldHandle = static attempt => ValueTask.FromResult(
                attempt.Outcome.Exception is not null || attempt.Outcome.Result is SendResult { Outcome: SendOutcome.Unanswered }),
        }).Build();

        ResiliencePipelineBuilder Builder() => new() { TimeProvider = time };
    }

    /// <summary>Raised when a read that will be repeated has failed.</summary>
    public event Action<Exception>? QueryFailed;

    public RetrySettings Settings { get; }

    /// <summary>An error as the end of a sentence.</summary>
    public static string Describe(Exception error) => error is TimeoutRejectedException timeout
        ? string.Create(CultureInfo.InvariantCulture, $"no answer came within {timeout.Timeout.TotalSeconds} s.")
        : error.Message;

    /// <summary>One attempt to send something.</summary>
    public Task<T> AttemptAsync<T>(Func<CancellationToken, Task<T>> call) => RunAsync(_attempt, token => call(token).WaitAsync(token));

    /// <summary>One read.</summary>
    public Task<T> QueryAsync<T>(Func<CancellationToken, Task<T>> call) => RunAsync(_query, token => call(token).WaitAsync(token));

    /// <summary>One read that a caller may give up on.</summary>
    public Task<T> QueryAsync<T>(Func<CancellationToken, Task<T>> call, CancellationToken cancellationToken) => RunAsync(_query, call, cancellationToken);

    /// <summary>The same for a read that the venue may need many requests for.</summary>
    public Task<T> LongQueryAsync<T>(Func<CancellationToken, Task<T>> call, CancellationToken cancellationToken) => RunAsync(_longQuery, call, cancellationToken);

    /// <summary>One read that the caller will repeat later: a failure is logged and gives null.</summary>
    public async Task<T?> TryQueryAsync<T>(string action, Func<CancellationToken, Task<T>> call)
        where T : class?
    {
        try
        {
            return await QueryAsync(call);
        }
        catch (Exception error) when (!_stopped.IsCancellationRequested)
        {
            _logger.WillRetry(action, Describe(error));
            QueryFailed?.Invoke(error);
            return null;
        }
    }

    /// <summary>Repeats a call that throws or goes unanswered, with back-off and jitter, up to the allowed number of attempts.</summary>
    public Task<T> RetryAsync<T>(Func<Task<T>> call) => RunAsync(_retry, _ => call());

    private Task<T> RunAsync<T>(ResiliencePipeline pipeline, Func<CancellationToken, Task<T>> call, CancellationToken cancellationToken) => RunAsync(pipeline, async timeout =>
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout, cancellationToken);
        return await call(either.Token).WaitAsync(either.Token);
    });

    private async Task<T> RunAsync<T>(ResiliencePipeline pipeline, Func<CancellationToken, Task<T>> call)
    {
        _stopped.ThrowIfCancellationRequested();
        var context = ResilienceContextPool.Shared.Get(continueOnCapturedContext: true, _stopped);
        try
        {
            return await pipeline.ExecuteAsync(static (context, call) => new ValueTask<T>(call(context.CancellationToken)), context, call);
        }
        catch (Exception error) when (_stopped.IsCancellationRequested && error is not OperationCanceledException)
        {
            throw new OperationCanceledException("The connector has stopped.", error, _stopped);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }
}

internal sealed record RetrySettings(TimeSpan AttemptTimeout, int MaxAttempts, TimeSpan RetryDelay, Random Jitter);
