using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace TradingConnectors.Strategies;

/// <summary>How a strategy's own state is written. A saved member that the class no longer has is an error, since dropping it could lose a decision.</summary>
internal static class StateJson
{
    public const int MaxDepth = 64;

    private static JsonSerializerOptions? _reflecting;

    [RequiresUnreferencedCode("Uses reflection.")]
    [RequiresDynamicCode("Uses reflection.")]
    public static JsonSerializerOptions ByReflection() => _reflecting ??= Strict(new JsonSerializerOptions
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        Converters = { new JsonStringEnumConverter() },
    });

    public static JsonSerializerOptions From(JsonSerializerContext context) => Strict(new JsonSerializerOptions(context.Options));

    private static JsonSerializerOptions Strict(JsonSerializerOptions options)
    {
        options.IncludeFields = true;
        options.MaxDepth = MaxDepth;
        options.NumberHandling |= JsonNumberHandling.AllowNamedFloatingPointLiterals;
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.Converters.Add(new ClientOrderIdConverter());
        options.Converters.Add(new ExchangeOrderIdConverter());
        return options;
    }
}
