using EdgeIrradiance.Methods;
using EdgeIrradiance.Methods.Hofmann;

namespace EdgeIrradiance.Synthesis;

/// <summary>The methods that follow a paper.</summary>
internal static class PublishedMethods
{
    public static ISynthesisMethod[] Create() =>
    [
        new HofmannMethod(),
    ];
}
