using System.CommandLine;

namespace TradingConnectors.Cli;

/// <summary><c>tconn replay FILE</c>: plays a scenario against the engine and prints a line of JSON for each step.</summary>
internal sealed class ReplayCommand : Command
{
    private const int BufferBytes = 64 << 10;

    public ReplayCommand(Stream output)
        : base("replay", "Play a scenario file against the matching engine, and print the state after each step as a line of JSON.")
    {
        var file = new Argument<string>("FILE") { Description = "The scenario, or - for standard input." };
        var check = new Option<bool>("--check") { Description = "Also compare each line with its step's \"expect\", and fail if one differs." };
        Add(file);
        Add(check);
        SetAction(parsed => Run(parsed.GetRequiredValue(file), parsed.GetValue(check), output));
    }

    private static void Run(string path, bool isChecked, Stream output)
    {
        var scenario = ScenarioReader.Read(InputFile.Read(path), isChecked);
        var player = new ScenarioPlayer(scenario.Genesis);
        var check = new ExpectationCheck();
        using var lines = new LineWriter(scenario, player);
        var buffered = new BufferedStream(output, BufferBytes);
        foreach (var (index, step) in scenario.Steps.Index())
        {
            var line = lines.Write(index + 1, player.Play(step));
            buffered.Write(line.Span);
            if (step.Expectation is { } expected)
            {
                check.Compare(index + 1, expected, line);
            }
        }

        buffered.Flush();
        check.ThrowIfAnyDiffered();
    }
}
