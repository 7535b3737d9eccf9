using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox;

/// <summary>Shows and changes a fault plan in the JSON of <c>/sandbox/faults</c>.</summary>
internal sealed class FaultSwitches(FaultPlan plan)
{
    private const string Shapes = """The body must look like {"profile":"harsh"}, {"fault":"lostReply","rate":0.5} or {"fault":"lostReply","once":true}.""";

    private static readonly Fault[] Faults = Enum.GetValues<Fault>();

    public JsonObject Describe() => new()
    {
        ["profile"] = Enum.GetValues<FaultProfile>().Where(HasRatesOf).Select(NameOf).FirstOrDefault("custom"),
        ["faults"] = Faults.ToJsonObject(NameOf, Describe),
    };

    /// <summary>Answers with the plan as the change has left it. A body that is refused changes nothing.</summary>
    public HttpAnswer Change(JsonInput body)
    {
        try
        {
            Apply(body);
            return HttpAnswer.Json(StatusCodes.Status200OK, Describe());
        }
        catch (MalformedRequestException)
        {
            return HttpAnswer.Text(StatusCodes.Status400BadRequest, Shapes);
        }
        catch (FormatException exception)
        {
            return HttpAnswer.Text(StatusCodes.Status400BadRequest, exception.Message);
        }
    }

    private static string NameOf<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    private static T Find<T>(JsonInput body, string key)
        where T : struct, Enum
    {
        var name = body[key].Text();
        var known = Enum.GetValues<T>();
        return known.Where(value => NameOf(value).Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)).ToList() is [var found]
            ? found
            : throw new FormatException($"There is no {key} \"{Echo.Of(name)}\". The choices are {string.Join(", ", known.Select(NameOf))}.");
    }

    private static double ReadRate(JsonInput rate) => rate.Kind == JsonValueKind.Number && rate.Element.TryGetDouble(out var value) && value is >= 0 and <= 1
        ? value
        : throw new FormatException("A fault's rate is a number from 0 to 1.");

    private void Apply(JsonInput body)
    {
        string[] keys = body.Kind == JsonValueKind.Object ? [.. body.Element.EnumerateObject().Select(member => member.Name).Order(StringComparer.Ordinal)] : [];
        switch (keys)
        {
            case ["profile"]:
                plan.Use(Find<FaultProfile>(body, "profile"));
                break;
            case ["fault", "rate"]:
                plan.Arm(Find<Fault>(body, "fault"), ReadRate(body["rate"]));
                break;
            case ["fault", "once"] when body["once"].Flag():
                plan.ArmOnce(Find<Fault>(body, "fault"));
                break;
            default:
                throw new MalformedRequestException();
        }
    }

    private bool HasRatesOf(FaultProfile profile) => Faults.All(fault => plan.RateOf(fault) == FaultTraits.Of(fault).RateIn(profile));

    private JsonObject Describe(Fault fault) => new()
    {
        ["rate"] = plan.RateOf(fault),
        ["harshRate"] = FaultTraits.Of(fault).HarshRate,
        ["armedOnce"] = plan.TimesArmedOnce(fault),
        ["timesFired"] = plan.TimesFired(fault),
    };
}
