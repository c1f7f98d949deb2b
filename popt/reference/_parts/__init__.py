"""What the paper's programs and the modern driver share. No part knows of presets."""
