#!/usr/bin/env bash
# A Slurm job that can be stopped and submitted again until the case is done:
#   sbatch contrib/slurm_job.sh CASE.prm OUTPUT_FOLDER
#SBATCH --job-name=tertium
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=32
#SBATCH --time=04:00:00
#SBATCH --requeue
# Five minutes before the limit, Tertium is asked to write a checkpoint and stop. With TERM,
# Slurm would kill it half a minute later.
#SBATCH --signal=USR1@300
set -euo pipefail

# Load your site's modules here, and point TERTIUM at the program if it is not on the PATH.
tertium=${TERTIUM:-tertium}

# Where the site has set no default, as in Debian's Slurm, OpenMPI needs PMIx to start.
launch=(srun)
if [[ -z ${SLURM_MPI_TYPE:-} && $(scontrol show config) =~ MpiDefault\ *=\ (none|\(null\)) &&
  $(srun --mpi=list 2>&1) == *pmix* ]]; then
  launch+=(--mpi=pmix)
fi

# The first job finds no checkpoint and starts from t = 0.
"${launch[@]}" "$tertium" "$1" --output "$2" --resume
