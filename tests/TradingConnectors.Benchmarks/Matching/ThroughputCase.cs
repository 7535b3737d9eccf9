using System.Runtime.InteropServices;
using TradingConnectors.Testing;

namespace TradingConnectors.Benchmarks.Matching;

/// <summary>Commands a second on the book alone and on the whole engine, over those of npm's <c>nodejs-order-book</c> on the same stream.</summary>
internal sealed class ThroughputCase : BenchmarkCase
{
    private static readonly Target Book = Target.AtLeast("book", 25);
    private static readonly Target WholeEngine = Target.AtLeast("engine", 4);
    private static readonly Target SandboxEngine = Target.Unbounded("engine_sandbox");

    public override IReadOnlyList<Target> Targets => [Book, WholeEngine, SandboxEngine];

    public override async Task RunAsync(Bench bench)
    {
        await using var script = await NodeScript.StartAsync("order-book.ts", "nodejs-order-book");
        using var folder = new TemporaryFolder();
        var stream = new CommandStream(batches: bench.Size(1_000, quick: 50));
        var baseline = OnNode(script, stream, folder.PathOf("stream"));
        var messages = EnginePlayer.Translate(stream);
        (Target Target, Contender Contender)[] all =
        [
            (Book, OnBook(stream)),
            (WholeEngine, OnEngine("A command on the engine", stream, () => new(messages, BenchmarkChain.Local))),
            (SandboxEngine, OnEngine("A command on the engine as the sandbox runs it", stream, () => new(messages, BenchmarkChain.Sandbox))),
        ];
        var ours = all.Where(each => bench.Wants(each.Target)).ToList();

        await bench.InterleaveAsync(rounds: 7, [baseline, .. ours.Select(each => each.Contender)]);
        foreach (var (target, contender) in ours)
        {
            bench.Record(target, baseline.Timing.MeanOver(contender.Timing));
        }
    }

    private static Contender OnNode(NodeScript script, CommandStream stream, string file)
    {
        int[] fields = [.. stream.Commands.SelectMany(command => (int[])[(int)command.Kind, command.Id, (int)command.Side, command.Price, command.Size])];
        File.WriteAllBytes(file, MemoryMarshal.AsBytes(fields.AsSpan()));
        return new("A command on nodejs-order-book", async round =>
        {
            var pass = await script.AskAsync<NodePass>(new { file, CommandStream.BatchSize });
            Check.Equal(stream.Outcome, pass.Outcome, "The outcome on nodejs-order-book");
            Array.ForEach(pass.Nanoseconds, batch => round.Add(CommandStream.BatchSize, batch));
        });
    }

    private static Contender OnBook(CommandStream stream) => new("A command on the book", round =>
    {
        var volume = 0L;
        var player = new BookPlayer(fill => volume += (long)fill.Size.Value);
        stream.Time(round, first => player.Play(stream.Commands.AsSpan(first, CommandStream.BatchSize)));
        Check.Equal(stream.Outcome, new(volume, player.RestingValue), "The outcome on the book");
    });

    private static Contender OnEngine(string name, CommandStream stream, Func<EnginePlayer> start) => new(name, round =>
    {
        var player = start();
        stream.Time(round, player.PlayBlock);
        player.CheckAgainst(stream.Outcome);
    });

    private sealed record NodePass(double[] Nanoseconds, BookOutcome Outcome);
}
