using System.Text.Json;
using TradingConnectors.Simulation.Checking;

namespace TradingConnectors.Soak;

/// <summary>How a soak went, with each bot's evidence as it was last checked.</summary>
internal sealed record SoakResult(SoakPlan Plan, string Folder, IReadOnlyDictionary<string, long> Counts, IReadOnlyList<Evidence> Evidence, IReadOnlyList<Violation> Violations)
{
    private const int ViolationsShown = 20;

    /// <summary>Adds the evidence to the folder of a run that failed, and removes that of one that passed.</summary>
    public void Keep()
    {
        if (Violations.Count == 0)
        {
            Directory.Delete(Folder, recursive: true);
            return;
        }

        File.WriteAllLines(Path.Combine(Folder, "violations.txt"), Violations.Select(violation => violation.ToString()));
        foreach (var (bot, evidence) in Evidence.Index())
        {
            File.WriteAllText(Path.Combine(Folder, $"bot-{bot}.evidence.json"), JsonSerializer.Serialize(evidence));
        }
    }

    public override string ToString() => string.Join('\n', Lines().Select(FormattableString.Invariant));

    private IEnumerable<FormattableString> Lines()
    {
        var floors = Soak.Counts.FloorsFor(Plan);
        yield return $"{Plan.Name,-44}{"count",10}{"floor",10}";
        foreach (var (name, count) in Counts)
        {
            yield return $"{name,-44}{count,10:N0}{floors.GetValueOrDefault(name),10:#,#}";
        }

        foreach (var violation in Violations.Take(ViolationsShown))
        {
            yield return $"{violation}";
        }

        yield return Violations.Count == 0
            ? (FormattableString)$"{Plan.Name}, seed {Plan.Seed}: no violation."
            : $"{Plan.Name}, seed {Plan.Seed}: {Violations.Count:N0} violations. The journals, transcripts and evidence are in {Folder}";
    }
}
