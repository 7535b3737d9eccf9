using Microsoft.Extensions.Logging;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests.Support;

/// <summary>The production connector on a scripted venue, one thread and a fake clock.</summary>
internal sealed class Rig : ILoggerFactory, ILogger
{
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(100);

    private readonly SteppedScheduler _scheduler = new();
    private readonly EventSubscription _subscription;

    public Rig(Action<ConnectorOptions>? configure = null, ScriptedVenue? venue = null, bool start = true, Venue? wrapper = null)
    {
        Venue = venue ?? new ScriptedVenue();
        var options = new ConnectorOptions { Scheduler = _scheduler, Jitter = new Random(1), LoggerFactory = this };
        configure?.Invoke(options);
        Connector = new Connector(wrapper ?? Venue, options);
        _subscription = Connector.Subscribe();
        if (start)
        {
            Finish(Connector.StartAsync());
        }
    }

    public ScriptedVenue Venue { get; }

    public Connector Connector { get; }

    public List<ConnectorEvent> Events { get; } = [];

    public List<string> Warnings { get; } = [];

    public bool IsLogBroken { get; set; }

    public void Run()
    {
        _scheduler.RunUntilIdle();
        while (_subscription.TryRead(out var next))
        {
            Events.Add(next);
        }
    }

    /// <summary>Starts a caller's task on the connector's thread, and runs it as far as it gets.</summary>
    public Task Begin(Func<Task> caller)
    {
        var task = Task.Factory.StartNew(caller, CancellationToken.None, TaskCreationOptions.None, _scheduler).Unwrap();
        Run();
        return task;
    }

    public void Pass(double seconds)
    {
        Run();
        for (var left = TimeSpan.FromSeconds(seconds); left > TimeSpan.Zero; left -= Step)
        {
            Venue.Time.Advance(Step);
            Run();
        }
    }

    public void Finish(Task task)
    {
        Run();
        Assert.True(task.IsCompleted, "The task is still waiting.");
        task.GetAwaiter().GetResult();
    }

    public T Finish<T>(Task<T> task)
    {
        Finish((Task)task);
        return task.Result;
    }

    public ClientOrderId Place(OrderRequest request)
    {
        var id = Connector.Place(request);
        Run();
        return id;
    }

    public void Stream(params object[] reports)
    {
        foreach (var report in reports)
        {
            if (report is FillReport fill)
            {
                Venue.Feed.Report(fill);
            }
            else
            {
                Venue.Feed.Report((OrderReport)report);
            }
        }

        Run();
    }

    /// <summary>Makes the next sends hang until the test answers them.</summary>
    public TaskCompletionSource<SendResult> HoldReply()
    {
        var reply = new TaskCompletionSource<SendResult>();
        Venue.OnSend = _ => reply.Task;
        return reply;
    }

    public void Answer(SendResult result) => Venue.OnSend = _ => Task.FromResult(result);

    public InFlightOrder Order(ClientOrderId id) => Connector.GetOrder(id)!;

    public string Story(ClientOrderId id) => OrderStories.Tell(Events, id);

    public T Single<T>() => Assert.Single(Events.OfType<T>());

    public ILogger CreateLogger(string categoryName) => this;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose() => _subscription.Dispose();

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => IsLogBroken || logLevel >= LogLevel.Warning;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        Warnings.Add(IsLogBroken ? throw new IOException("The disk is full.") : $"{formatter(state, exception)} {exception}");
    }
}
